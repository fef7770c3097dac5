"""The page, in the Chromium that is on PATH."""

import csv
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from namerank import Transliterator
from namerank.data.limits import MAX_NAMES_A_REQUEST

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HEBREW = dict(zip("bdklmnrstvaeiou", "בדקלמנרסטפאעיוה", strict=True))
MARKUP = "<img src=x onerror=document.title=1>"

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="the page's tests need chromium on PATH")


@pytest.fixture(scope="module")
def server(serving, toy_model, toy_pairs, tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    toy_model.save(folder / "en-ru.namerank")
    names = [a.lower() for a, _ in toy_pairs if HEBREW.keys() >= set(a.lower())]
    pairs = [(name.title(), "".join(map(HEBREW.get, name))) for name in names]
    Transliterator(jobs=1).fit(pairs).save(folder / "en-he.namerank")
    Transliterator(jobs=1).fit([(b, a) for a, b in pairs]).save(folder / "he-en.namerank")
    files = [folder / f"{name}.namerank" for name in ("en-ru", "en-he", "he-en")]
    with serving(*files, "--public-url=https://example.org/names") as server:
        yield server


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)


@pytest.fixture
def page(browser, server):
    """No test may raise an error in it, or make it ask any other server for anything."""
    page, errors, urls = browser.new_page(), [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: urls.append(request.url))
    page.goto(f"{server.url}/names")
    expect(page.get_by_label("Language")).to_have_value("en-ru")
    yield page
    page.close()
    assert errors == []
    assert [url for url in urls if not url.startswith(f"{server.url}/names")] == []


def best(page):
    return page.locator("#candidates li").first


def name_field(page):
    return page.get_by_label("Name", exact=True)


def pasted(page, *names):
    page.get_by_label("Paste names").fill("\n".join(names))
    page.get_by_role("button", name="Transliterate all").click()
    expect(page.locator("#table-status")).to_contain_text("Pick another candidate")


def downloaded(page, press=lambda button: button.click()):
    with page.expect_download() as download:
        press(page.get_by_role("button", name="Download CSV"))
    assert download.value.path().read_bytes().startswith("\ufeff".encode())
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))[1:]


def test_candidates_come_while_typing_with_their_confidence_and_letters(page, toy_model):
    page.keyboard.type("Shya")
    expect(best(page).locator(".text")).to_have_text("Шя")
    page.keyboard.type("na Vavi")
    expect(best(page).locator(".text")).to_have_text("Шяна Вави")
    (result,) = toy_model.results(["Shyana Vavi"])
    shown = f"{result.confidence:.0%}" if result.confidence <= 0.99 else ">99%"
    expect(best(page).locator(".chance")).to_have_text(shown)
    explained = toy_model.explain("Shyana Vavi", 1)
    segments = ["".join(segment) for each in explained for segment in each.segments]
    expect(best(page).locator(".segment")).to_have_text(segments)
    name_field(page).fill("")
    expect(page.locator("#candidates li")).to_have_count(0)


@pytest.mark.parametrize(
    ("confidence", "shown"), [(0.8, ["80%", "12%", "8%"]), (0.25, ["25%", "15%", "10%"])]
)
def test_the_chances_add_up_to_no_more_than_one(page, confidence, shown):
    probabilities = {"Като": 0.5, "Кото": 0.3, "Ката": 0.2}
    candidates = [{"text": text, "probability": p} for text, p in probabilities.items()]
    result = {"source": "Kato", "candidates": candidates, "confidence": confidence}
    page.route("**/transliterate", lambda route: route.fulfill(json={"results": [result]}))
    name_field(page).fill("Kato")
    expect(page.locator("#candidates .chance")).to_have_text(shown)


def test_a_late_answer_does_not_replace_a_newer_one(page):
    held = []
    page.route("**/transliterate", lambda route: held.append(route), times=1)
    with page.expect_request("**/transliterate"):
        name_field(page).fill("Kato")
    name_field(page).fill("Vavi")
    expect(best(page).locator(".text")).to_have_text("Вави")
    with page.expect_request_finished(lambda request: "Kato" in request.post_data):
        held[0].continue_()
    page.wait_for_timeout(100)
    assert best(page).locator(".text").inner_text() == "Вави"


def test_nothing_is_asked_while_an_input_method_composes(page):
    asked, keyboard = [], page.context.new_cdp_session(page)
    page.on("request", lambda request: asked.append(request.post_data))
    keyboard.send("Input.imeSetComposition", {"text": "ka", "selectionStart": 2, "selectionEnd": 2})
    page.wait_for_timeout(300)
    assert (name_field(page).input_value(), asked) == ("ka", [])
    keyboard.send("Input.insertText", {"text": "Kato"})
    expect(best(page).locator(".text")).to_have_text("Като")


def test_right_to_left_text_runs_from_the_right(page):
    page.get_by_label("Language").select_option("en-he")
    name_field(page).fill("Bito")
    expect(best(page).locator(".text")).to_have_text("ביטו")
    expect(best(page).locator(".text")).to_have_css("direction", "rtl")
    page.get_by_role("button", name="Swap").click()
    expect(best(page).locator(".text")).to_have_text("Bito")
    expect(name_field(page)).to_have_css("direction", "rtl")
    first, *_, last = (each.bounding_box() for each in best(page).locator(".segment").all())
    assert first["x"] > last["x"]


def test_a_column_is_corrected_and_downloaded_row_for_row(page, toy_model):
    pasted(page, "Vavi", "", "Shyana", "a" * 201, "Kato", "Kato")
    second = toy_model.transliterate("Shyana")[1].text
    page.get_by_label("Candidates for Shyana").select_option(second)
    page.get_by_label("Your choice for Kato").last.fill("Катон")
    expect(page.locator("#table-status")).to_contain_text("5 names with en-ru")
    rows = downloaded(page)
    assert [row[1] for row in rows] == ["Вави", "", second, "", "Като", "Катон"]
    assert [bool(row[2]) for row in rows] == [True, False, False, False, True, False]
    assert "200" in rows[3][3]
    assert rows[5][3] == "corrected"
    pasted(page, "Kato", "Kato", "Lina")
    expect(page.locator("#table-status")).to_contain_text("3 names")
    assert [row[1] for row in downloaded(page)] == ["Като", "Катон", "Лина"]


def test_a_column_longer_than_a_request_loses_no_name(page, toy_corpus):
    names = [pair.source for pair in toy_corpus * 3][: MAX_NAMES_A_REQUEST + 1]
    pasted(page, *names)
    assert [row[0] for row in downloaded(page)] == names


def test_names_stay_text_in_the_page_and_in_the_download(page):
    name_field(page).fill(MARKUP)
    expect(best(page)).to_be_visible()
    pasted(page, MARKUP, "=1+1", "@Vavi", "007", 'a,"b"', "a;=1")
    page.get_by_label("Your choice for 007").fill("+7")
    assert (page.locator("img").count(), page.title()) == (0, "namerank")
    expect(page.get_by_role("rowheader").first).to_have_text(MARKUP)
    rows = downloaded(page)
    assert [row[0] for row in rows] == [MARKUP, "'=1+1", "'@Vavi", "'007", 'a,"b"', "a;=1"]
    assert [row[1] for row in rows[1:4]] == ["'=1+1", "'@Вави", "'+7"]


def test_the_keyboard_alone_does_it_all(page, toy_model):
    for key in ("Tab", *"Shyana", "Control+Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("rowheader")).to_have_text("Shyana")
    for key in (*["Tab"] * 4, "ArrowDown", *["Shift+Tab"] * 2):
        page.keyboard.press(key)
    rows = downloaded(page, lambda _: page.keyboard.press("Enter"))
    assert rows[0][1] == toy_model.transliterate("Shyana")[1].text


def test_on_a_phone_nothing_is_wider_than_the_screen(page):
    page.set_viewport_size({"width": 320, "height": 600})
    name_field(page).fill("Shyanakatovavi" * 4)
    expect(best(page)).to_be_visible()
    pasted(page, "Shyanakatovavi" * 4, "a" * 201)
    assert page.evaluate("document.documentElement.scrollWidth") <= 320


def test_a_server_that_has_gone_is_reported(page):
    page.route("**/transliterate", lambda route: route.abort())
    name_field(page).fill("Vavi")
    expect(page.locator("#status")).to_contain_text("cannot be reached")
