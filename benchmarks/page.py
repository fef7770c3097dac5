"""How the page keeps up with a long list: `python -m benchmarks.page CORPORA`.

It needs `chromium` on PATH. The peer is the same page with a short list.
"""

import random
import shutil
import statistics
import time
from collections.abc import Iterator, Sequence

from playwright.sync_api import Page, sync_playwright

from benchmarks import peer
from benchmarks.runner import Bench, Study, run
from benchmarks.server import serving

_SIZES = 50, 5000, 50_000
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
_KEYS = "abcdefghijklmnopqrst"
_WATCH_FRAMES = """() => {
    let last = performance.now();
    window.longestGap = 0;
    const note = (now) => {
        [longestGap, last] = [Math.max(longestGap, now - last), now];
        requestAnimationFrame(note);
    };
    requestAnimationFrame(note);
}"""
_LAID_OUT = "() => document.body.offsetHeight"


def _measured(page: Page, names: Sequence[str]) -> tuple[float, float, float, int]:
    """Seconds for the run, its longest wait for a frame, a key's time, and the rows drawn."""
    content = "\n".join(["name", *names]).encode()
    page.set_input_files(
        "#file", {"name": "names.tsv", "mimeType": "text/plain", "buffer": content}
    )
    page.wait_for_selector("#picker")
    page.evaluate(_WATCH_FRAMES)
    started = time.perf_counter()
    page.click("#convert")
    page.get_by_text("Done.").wait_for(timeout=0)
    seconds, gap, keys = time.perf_counter() - started, page.evaluate("longestGap"), []
    page.locator("#table textarea").first.click()
    for key in _KEYS:
        started = time.perf_counter()
        page.keyboard.press(key)
        page.evaluate(_LAID_OUT)
        keys.append(1000 * (time.perf_counter() - started))
    return seconds, gap, statistics.median(keys), page.locator("#table tbody tr").count()


def _rows(bench: Bench) -> Iterator[Sequence[str]]:
    words = [row[0] for row in peer.read_rows(bench.references(bench.corpora / "en-ru"))]
    draw, shortest = random.Random(0), 0.0
    with serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        for size in _SIZES:
            with browser.new_context() as context:
                page = context.new_page()
                page.goto(f"http://{server.address}")
                names = [" ".join(draw.sample(words, 2)) for _ in range(size)]
                seconds, gap, key, drawn = _measured(page, names)
            shortest = shortest or key
            figures = f"{seconds:.1f}", f"{gap:.0f}", f"{key:.0f}", f"{key / shortest:.1f}"
            yield [f"{size:,} rows", *figures, str(drawn)]


_COLUMNS = [
    "run, seconds",
    "longest freeze, ms",
    "a key, ms",
    "ratio to the shortest",
    "rows drawn",
]

if __name__ == "__main__":
    run(__doc__, {"page": Study(_COLUMNS, _rows)})
