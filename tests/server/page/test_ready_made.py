"""The page as plain `namerank serve` gives it."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def user(visiting, ready_made_server):
    visit = visiting(ready_made_server.url)
    expect(visit.language).to_have_value("auto-en")
    return visit


def letters(user, side):
    return user.candidates.first.locator(f".{side}").all_text_contents()


def test_it_opens_on_any_script_and_says_which_language_it_took(user):
    expect(user.language.locator("option:checked")).to_have_text("Any script → English")
    user.name.fill("Антон Чехов")
    expect(user.best).to_have_text("Anton Chekhov")
    expect(user.verdict).to_contain_text("Read as Russian.")
    user.run("Антон Чехов", "김민수", "John Smith")
    expect(user.page.get_by_role("rowheader")).to_contain_text(["Russian", "Korean", "unchanged"])
    user.button("Swap").click()
    expect(user.language).to_have_value("en-ru")
    expect(user.best).to_have_text("Антон Чехов")


def test_the_languages_are_grouped_and_show_their_scripts(user):
    groups = user.language.locator("optgroup")
    assert [each.get_attribute("label") for each in groups.all()] == [
        "Into English",
        "From English",
    ]
    expect(groups.last.locator("[value=en-ka]")).to_contain_text("ქართული")


def test_a_latin_name_is_told_how_to_get_another_script(user):
    user.name.fill("Angela Merkel")
    expect(user.verdict).to_contain_text("in Latin letters already")
    user.button("Choose another script").click()
    expect(user.language).to_be_focused()


@pytest.mark.parametrize(
    ("chosen", "name", "label", "answer"),
    [
        ("en-ru", "Антон Чехов", "Russian → English", "Anton Chekhov"),
        ("ru-en", "John Smith", "English → Russian", "Джон Смит"),
        ("ru-en", "姚明", "Chinese → English", "Yao Ming"),
    ],
)
def test_the_model_that_can_read_a_name_is_one_click_away(user, chosen, name, label, answer):
    user.language.select_option(chosen)
    user.name.fill(name)
    user.button(f"Switch to {label}").click()
    expect(user.best).to_have_text(answer)


def test_so_is_the_one_that_can_read_a_column(user):
    user.language.select_option("en-ru")
    user.paste("Антон Чехов", "Анна Петрова")
    user.button("Transliterate all").click()
    expect(user.progress).to_contain_text("in that script already")
    user.button("Switch to Russian → English").click()
    expect(user.choice("Антон Чехов")).to_have_value("Anton Chekhov")


def test_the_origin_and_the_standard_are_used_and_outlast_a_reload(user):
    origin, standard = (user.page.get_by_label(x, exact=True) for x in ("Origin", "Standard"))
    user.name.fill("Шнайдер")
    origin.select_option(label="Germany")
    expect(user.best).to_have_text("Schneider")
    standard.select_option(label="Passport")
    expect(user.best).to_have_text("Shnaider")
    user.page.reload()
    expect(origin).to_have_value("DE")
    user.run("Юрий")
    expect(user.choice("Юрий")).to_have_value("Iurii")
    user.language.select_option("en-ru")
    expect(standard).to_be_hidden()


def test_a_syllable_that_is_still_composed_is_answered(user):
    keyboard = user.page.context.new_cdp_session(user.page)
    keyboard.send("Input.insertText", {"text": "김 민"})
    keyboard.send("Input.imeSetComposition", {"text": "수", "selectionStart": 1, "selectionEnd": 1})
    expect(user.best).to_have_text("Kim Min-soo")
    assert letters(user, "source") == ["김", "민", "수"]


def test_the_alignment_has_the_letters_that_were_typed(user):
    user.language.select_option("zh-en")
    user.name.fill("習近平")
    expect(user.best).to_have_text("Xi Jinping")
    assert (letters(user, "source"), letters(user, "target")) == (["習", "近平"], ["Xi", "Jinping"])


def test_a_number_is_copied_and_shown_without_a_warning_about_the_language(user):
    user.language.select_option("en-ru")
    user.name.fill("John Smith 3rd")
    expect(user.best).to_have_text("Джон Смит 3rd")
    assert (letters(user, "source")[-1], letters(user, "target")[-1]) == ("3rd", "3rd")
    assert int(user.candidates.first.locator(".chance").inner_text().strip("%")) > 40
    assert "cannot read" not in user.verdict.inner_text()


def test_an_index_is_searched(user):
    query, status = user.page.get_by_label("Find a person"), user.page.locator("#search-status")
    query.fill("Антон Чехов")
    expect(user.page.locator("#hits .text")).to_have_text(["CHEKHOV, Anton"])
    query.fill("Анна Петрова")
    expect(status).to_have_text("No match among the 3 names of writers.")
    expect(user.page.locator("#hits li")).to_have_count(0)


def test_without_an_index_there_is_no_search_box(visiting, toy_server):
    user = visiting(f"{toy_server.url}/names")
    expect(user.language).to_have_value("en-ru")
    expect(user.page.get_by_label("Find a person")).to_be_hidden()
