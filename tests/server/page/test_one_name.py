"""Typing one name, with models of the user's own."""

import pytest
from playwright.sync_api import expect

MARKUP = "<img src=x onerror=document.title=1>"


def test_candidates_come_while_typing_with_their_confidence_and_letters(user, toy_model):
    user.page.keyboard.type("Shya")
    expect(user.best).to_have_text("Шя")
    user.page.keyboard.type("na Vavi")
    expect(user.best).to_have_text("Шяна Вави")
    (result,) = toy_model.results(["Shyana Vavi"])
    shown = f"{result.confidence:.0%}" if result.confidence <= 0.99 else ">99%"
    expect(user.candidates.first.locator(".chance")).to_have_text(shown)
    segments = user.candidates.first.locator(".segment").all_text_contents()
    assert segments[-4:] == ["VВ", "aа", "vв", "iи"]
    user.name.fill("")
    expect(user.candidates).to_have_count(0)


def test_a_late_answer_does_not_replace_a_newer_one(user):
    held = user.hold("name")
    user.name.fill("Kato")
    late = held()
    user.name.fill("Vavi")
    expect(user.best).to_have_text("Вави")
    late.continue_()
    user.page.wait_for_timeout(200)
    assert user.best.inner_text() == "Вави"


def test_the_keyboard_reaches_every_candidate_and_copies_it(user, toy_model):
    name = "Shyana Zhachyax Hashya"
    texts = [each.text for each in toy_model.transliterate(name, 50)]
    user.name.fill(name)
    user.page.keyboard.press("Enter")
    expect(user.page.locator("#copied")).to_contain_text("Copied")
    assert (user.clipboard(), user.candidates.count()) == (texts[0], 5)
    for key in (*["ArrowDown"] * 8, "ArrowUp", "Enter"):
        user.page.keyboard.press(key)
    expect(user.page.locator("#copied")).to_contain_text(texts[6])
    assert user.clipboard() == texts[6]


def test_a_tap_copies_a_candidate_even_where_there_is_no_clipboard_api(user):
    user.page.evaluate("() => { navigator.clipboard.writeText = undefined; }")
    user.name.fill("Vavi")
    user.best.click()
    expect(user.page.locator("#copied")).to_contain_text("Copied")
    assert user.clipboard() == "Вави"


def test_more_than_five_can_be_shown(user, toy_model):
    user.name.fill(name := "Shyana Zhachyax Hashya")
    user.button("Show more").click()
    texts = [each.text for each in toy_model.transliterate(name, 20)]
    assert len(texts) > 5
    expect(user.candidates.locator(".text")).to_have_text(texts)


def test_swap_waits_for_the_answer_to_what_is_typed(user):
    user.language.select_option("en-he")
    user.name.fill("Bito")
    expect(user.best).to_have_text("ביטו")
    held = user.hold("name")
    user.name.fill("Lina")
    user.button("Swap").click()
    held().continue_()
    expect(user.language).to_have_value("he-en")
    expect(user.name).to_have_value("לינא")
    expect(user.best).to_have_text("Lina")


def test_swap_keeps_the_name_if_it_has_no_answer(user):
    user.language.select_option("en-he")
    user.name.fill("Bito")
    expect(user.best).to_have_text("ביטו")
    user.page.route("**/page/name", lambda route: route.abort())
    user.name.fill("Lina")
    user.button("Swap").click()
    expect(user.language).to_have_value("he-en")
    expect(user.name).to_have_value("Lina")


@pytest.mark.parametrize(
    ("model", "name", "hebrew"),
    [("en-he", "Bito Lina", "target"), ("he-en", "ביטו לינא", "source")],
)
def test_each_row_of_the_alignment_runs_its_own_way(user, model, name, hebrew):
    user.language.select_option(model)
    user.name.fill(name)
    expect(user.best).to_have_css("direction", "rtl" if hebrew == "target" else "ltr")
    for side in ("source", "target"):
        pieces = user.candidates.first.locator(f".{side}").all()
        places = [each.bounding_box()["x"] for each in pieces]
        assert len(places) == 8
        assert places == sorted(places, reverse=side == hebrew)


def test_a_model_of_ones_own_is_named_for_a_script_that_it_reads(user):
    user.name.fill("ביטו")
    expect(user.verdict).to_contain_text("cannot read")
    user.button("Switch to he-en").click()
    expect(user.best).to_have_text("Bito")
    user.name.fill("Чехов")
    expect(user.verdict).to_contain_text("ru-en can, but this server was started without it")


def test_the_origins_of_ones_own_model_are_offered(user, origin_model):
    origin = user.page.get_by_label("Origin", exact=True)
    expect(origin).to_be_hidden()
    user.language.select_option("lands")
    user.name.fill("Hane")
    for label in ("North", "South"):
        origin.select_option(label)
        expect(user.best).to_have_text(origin_model.transliterate("Hane", origin=label)[0].text)


def test_a_server_that_has_gone_leaves_no_answer_and_can_be_asked_again(user):
    user.name.fill("Kato")
    expect(user.best).to_have_text("Като")
    user.page.route("**/page/name", lambda route: route.abort(), times=1)
    user.name.fill("Vavi")
    expect(user.verdict).to_contain_text("cannot be reached")
    expect(user.candidates).to_have_count(0)
    user.button("Try again").click()
    expect(user.best).to_have_text("Вави")


def test_a_server_that_hangs_leaves_no_answer_and_can_be_asked_again(user):
    user.name.fill("Kato")
    expect(user.best).to_have_text("Като")
    user.hold("name")
    user.name.fill("Vavi")
    expect(user.verdict).to_contain_text("Still waiting")
    expect(user.candidates).to_have_count(0)
    user.button("Try again").click()
    expect(user.best).to_have_text("Вави")


def test_a_page_that_could_not_start_can_try_again(visiting, toy_server):
    def fail_once(page):
        page.route("**/page/choices", lambda route: route.abort(), times=1)

    user = visiting(f"{toy_server.url}/names", fail_once)
    user.name.fill("Vavi")
    user.page.locator("#page-status").get_by_role("button", name="Try again").click()
    expect(user.best).to_have_text("Вави")


def test_names_stay_text(user):
    user.name.fill(MARKUP)
    expect(user.best).to_be_visible()
    user.run(MARKUP)
    expect(user.page.get_by_role("rowheader")).to_have_text(MARKUP)
    assert (user.page.locator("img").count(), user.page.title()) == (0, "namerank")


@pytest.mark.parametrize("text_size", [16, 32])
def test_on_a_phone_nothing_is_wider_than_the_screen(user, text_size):
    user.on_phone(text_size)
    user.language.select_option("lands")
    user.name.fill("Shyanakatovavi" * 4)
    expect(user.best).to_be_visible()
    user.run(*[f"{'Shyanakatovavi' * 4}\tNorth"] * 2, "a" * 201)
    user.choice("Shyanakatovavi" * 4).first.fill("Шяна" * 20)
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 320
