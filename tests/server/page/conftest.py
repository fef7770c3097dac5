"""The page in the Chromium that is on PATH, and what a person does with it."""

import csv
import io
import shutil
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from namerank import NameIndex, Transliterator

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HEBREW = dict(zip("bdklmnrstvaeiou", "בדקלמנרסטפאעיוה", strict=True))


@pytest.fixture(scope="session")
def toy_server(serving, toy_model, origin_model, toy_pairs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    toy_model.save(folder / "en-ru.namerank")
    origin_model.save(folder / "lands.namerank")
    names = [a.lower() for a, _ in toy_pairs if HEBREW.keys() >= set(a.lower())]
    pairs = [(name.title(), "".join(map(HEBREW.get, name))) for name in names]
    Transliterator(jobs=1).fit(pairs).save(folder / "en-he.namerank")
    Transliterator(jobs=1).fit([(b, a) for a, b in pairs]).save(folder / "he-en.namerank")
    files = [folder / f"{name}.namerank" for name in ("en-ru", "en-he", "he-en", "lands")]
    with serving(*files, "--public-url=https://example.org/names") as server:
        yield server


@pytest.fixture(scope="module")
def ready_made_server(serving, tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "writers.index"
    NameIndex.build(["CHEKHOV, Anton", "Leo Tolstoy", "Jane Austen"], jobs=1).save(path)
    with serving("--index", path) as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("the page's tests need chromium on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


class Visit:
    def __init__(self, page):
        self.page = page
        self.language = page.get_by_label("Language", exact=True)
        self.name = page.get_by_label("Name", exact=True)
        self.names = page.get_by_label("Paste names")
        self.candidates = page.locator("#candidates li")
        self.best = self.candidates.first.locator(".text")
        self.verdict = page.locator("#status")
        self.progress = page.locator("#table-status")
        self.counts = page.locator("#counts")
        self.rows = page.locator("#table tbody tr")

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def choice(self, name):
        return self.page.get_by_label(f"Your choice for {name}", exact=True)

    def paste(self, *lines):
        """As a spreadsheet copies them."""
        text = "".join(f"{line}\r\n" for line in lines)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.names.press("ControlOrMeta+a")
        self.names.press("ControlOrMeta+v")

    def run(self, *lines):
        if lines:
            self.paste(*lines)
        self.button("Transliterate all").click()
        expect(self.progress).to_have_text("Done.")

    def drop(self, path):
        self.page.locator("#file").set_input_files(path)
        expect(self.page.locator("#picker")).to_be_visible()

    def download(self, label):
        with self.page.expect_download() as started:
            self.button(f"Download {label}").click()
        path = started.value.path()
        return path.rename(path.with_name(f"{path.name}-{started.value.suggested_filename}"))

    def table(self):
        """The rows of the CSV, below its header."""
        text = self.download("CSV").read_bytes().decode("utf-8-sig")
        return list(csv.reader(io.StringIO(text, newline="")))[1:]

    def on_phone(self, text_size):
        self.page.set_viewport_size({"width": 320, "height": 600})
        settings = self.page.context.new_cdp_session(self.page)
        settings.send("Page.setFontSizes", {"fontSizes": {"standard": text_size}})

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def hold(self, route, after=0):
        """Keeps the next request to a route waiting, and gives a call to wait for it."""
        seen = []

        def handle(request):
            seen.append(request)
            if len(seen) != after + 1:
                request.continue_()

        def held():
            for _ in range(3000):
                if len(seen) > after:
                    return seen[after]
                self.page.wait_for_timeout(10)
            raise AssertionError(f"nothing asked for {route}")

        self.page.route(f"**/page/{route}", handle)
        return held

    def change_answers(self, **changes):
        """As another model would: each name's cell gets these keys."""

        def handle(route):
            body = route.fetch().json()
            persons = route.request.post_data_json["persons"]
            for person, result in zip(persons, body["results"], strict=True):
                result["cells"][0] |= changes.get(person["cells"][0], {})
            route.fulfill(json=body)

        self.page.route("**/page/cells", handle)

    def doubt(self, *names):
        self.change_answers(**{a: {"confidence": 0.24, "review": "low confidence"} for a in names})


@pytest.fixture
def visiting(browser):
    """No test may raise an error in the page, or make it ask any other server for anything."""
    errors, strangers = [], []
    with ExitStack() as ending:
        allowed = ["clipboard-read", "clipboard-write"]
        context = ending.enter_context(browser.new_context(permissions=allowed))

        def visit(url, prepare=lambda page: None):
            def note(request):
                if not request.url.startswith(url.partition("#")[0]):
                    strangers.append(request.url)

            page = context.new_page()
            page.on("pageerror", lambda error: errors.append(error))
            page.on("request", note)
            prepare(page)
            page.goto(url)
            return Visit(page)

        yield visit
    assert (errors, strangers) == ([], [])


@pytest.fixture
def user(visiting, toy_server):
    visit = visiting(f"{toy_server.url}/names")
    expect(visit.language).to_have_value("en-ru")
    return visit
