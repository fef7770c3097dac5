"""A correction is never lost, and a guess never passes for one."""

import re

from playwright.sync_api import expect

from namerank import Transliterator, read_pairs

ELSEWHERE = "spelled otherwise in another row"


def test_they_come_back_after_a_reload_until_they_are_cleared(user):
    user.run("Kato", "Vavi", "Lina")
    user.choice("Kato").fill("Катон")
    user.button("Confirm Vavi").click()
    user.page.reload()
    expect(user.names).to_have_value("Kato\nVavi\nLina\n")
    expect(user.choice("Kato")).to_have_value("Катон")
    expect(user.choice("Lina")).to_have_value("Лина")
    expect(user.counts).to_contain_text("1 corrected, 1 confirmed")
    user.page.once("dialog", lambda dialog: dialog.accept())
    with user.page.expect_navigation():
        user.button("Clear saved work").click()
    expect(user.language).to_have_value("en-ru")
    assert (user.names.input_value(), user.rows.count()) == ("", 0)
    user.run("Kato")
    expect(user.choice("Kato")).to_have_value("Като")


def test_they_are_kept_for_each_language_and_across_lists(user):
    user.run("Kato", "Lina")
    user.choice("Kato").fill("Катон")
    user.language.select_option("en-he")
    user.run()
    expect(user.choice("Kato")).to_have_value("קאטו")
    user.choice("Kato").fill("קטו")
    user.language.select_option("en-ru")
    expect(user.choice("Kato")).to_have_value("Катон")
    user.run("Vavi")
    user.run("Vavi", "Kato", "Kato")
    assert [row[1] for row in user.table()] == ["Вави", "Катон", "Катон"]
    user.language.select_option("en-he")
    expect(user.choice("Kato").first).to_have_value("קטו")


def test_two_tabs_do_not_overwrite_each_other(user, visiting):
    user.run("Kato", "Lina")
    other = visiting(user.page.url)
    other.choice("Lina").fill("Линна")
    user.choice("Kato").fill("Катон")
    expect(other.choice("Kato")).to_have_value("Катон")
    user.page.reload()
    assert [row[1] for row in user.table()] == ["Катон", "Линна"]


def test_full_storage_is_reported_and_loses_nothing_on_the_page(user):
    user.run("Kato")
    user.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error(); }; }")
    user.choice("Kato").fill("Катон")
    expect(user.page.get_by_role("alert")).to_contain_text("Download your work")
    assert user.table()[0][1] == "Катон"


def test_typing_goes_on_while_a_run_finishes(user):
    held = user.hold("cells")
    user.paste("Kato", "Lina")
    user.button("Transliterate all").click()
    user.choice("Kato").press_sequentially("Кат")
    held().continue_()
    expect(user.progress).to_have_text("Done.")
    user.page.keyboard.type("онов")
    assert [row[1] for row in user.table()] == ["Катонов", "Лина"]


def test_typing_goes_on_while_a_new_run_replaces_the_rows(user):
    user.run("Kato", "Lina")
    held = user.hold("rows")
    user.paste("Vavi", "Kato")
    user.button("Transliterate all").click()
    user.choice("Kato").fill("Кат")
    held().continue_()
    expect(user.progress).to_have_text("Done.")
    user.page.keyboard.type("онов")
    assert [row[1] for row in user.table()] == ["Вави", "Катонов"]


def test_one_is_offered_for_all_rows_of_the_name(user):
    user.run("Kato", "Lina", "Kato", "Kato")
    user.choice("Kato").nth(1).fill("Катон")
    expect(user.counts).to_contain_text("2 to check, 1 corrected")
    offers = user.page.get_by_role("button", name="for all 3 rows")
    expect(offers).to_have_count(3)
    user.page.reload()
    assert [row[1] for row in user.table()] == ["Като", "Лина", "Катон", "Като"]
    offers.first.click()
    assert [row[1] for row in user.table()] == ["Катон", "Лина", "Катон", "Катон"]
    expect(offers).to_have_count(0)


def test_two_spellings_of_one_name_stay_in_their_list_and_are_offered_in_others(user):
    user.run("Kato", "Kato")
    user.choice("Kato").first.fill("Катон")
    user.choice("Kato").last.fill("Кейто")
    user.run("Lina", "Kato", "Kato")
    assert [row[1::2] for row in user.table()[1:]] == [["Като", ELSEWHERE]] * 2
    user.page.get_by_role("button", name=re.compile("Use .Катон.$")).last.click()
    expect(user.choice("Kato").last).to_have_value("Катон")
    user.run("Kato", "Kato")
    assert [row[1] for row in user.table()] == ["Катон", "Кейто"]


def test_one_follows_its_person_and_is_only_offered_to_a_namesake(user):
    def run(*rows):
        user.paste("family\tgiven", *rows)
        user.page.get_by_label("The first row is a header").check()
        for label in ("family", "given"):
            user.page.get_by_label(re.compile(f"^{label}")).check()
        user.run()

    run("Kato\tLina", "Vavi\tLina")
    user.choice("Lina").first.fill("Лайна")
    user.button("Confirm Lina").last.click()
    run("Vavi\tLina", "Sato\tLina", "Kato\tLina")
    assert [row[5::2] for row in user.table()] == [
        ["Лина", "confirmed"],
        ["Лина", ELSEWHERE],
        ["Лайна", "corrected"],
    ]


def test_the_latest_wins_in_every_list_and_undo_goes_back_to_the_one_before(user):
    user.run("Kato")
    user.choice("Kato").fill("Катно")
    user.run("Kato", "Lina")
    user.choice("Kato").fill("Катон")
    user.run("Kato")
    expect(user.choice("Kato")).to_have_value("Катон")
    user.choice("Kato").fill("Катонъ")
    user.button("Undo Kato").click()
    expect(user.choice("Kato")).to_have_value("Катон")
    user.choice("Kato").fill("Като")
    assert user.table() == [["Kato", "Като", "1", "confirmed"]]


def test_a_confirmed_repeat_never_replaces_one(user):
    user.run("Kato", "Lina", "Kato")
    user.choice("Kato").first.fill("Катон")
    user.page.keyboard.press("Enter")
    expect(user.choice("Kato").last).to_be_focused()
    user.page.keyboard.press("Shift+Enter")
    assert [row[1] for row in user.table()] == ["Катон", "Лина", "Като"]
    assert read_pairs(user.download("the glossary")) == [("Kato", "Катон")]
    expect(user.page.locator("#download-status")).to_contain_text("only one of your spellings")


def test_those_of_a_download_can_be_taken_up_in_another_browser(user, saved):
    header = "name,name_transliterated,name_confidence,name_review\n"
    user.drop(saved(header + "Kato,Катон,1,corrected\nLina,Лайна,0.2,low confidence\n", "done.csv"))
    user.button("Take them up").click()
    user.button("Remove the file").click()
    user.run("Kato", "Lina")
    assert [row[1::2] for row in user.table()] == [["Катон", "corrected"], ["Лина", ""]]


def test_one_can_be_undone(user, toy_model):
    user.run("Shyana")
    first, second = (each.text for each in toy_model.transliterate("Shyana", 2))
    user.page.get_by_label("Candidates for Shyana").select_option(second)
    assert user.table() == [["Shyana", second, "1", "corrected"]]
    user.button("Undo Shyana").click()
    expect(user.page.get_by_role("button", name="Use")).to_contain_text(second)
    user.page.reload()
    assert [row[1::2] for row in user.table()] == [[first, ""]]


def test_after_retraining_only_real_corrections_carry_over(user):
    user.run("Kato", "Lina", "Vavi")
    user.choice("Kato").fill("Катон")
    user.change_answers(Kato={"text": "Кейто"}, Lina={"text": "Лайна"})
    user.run()
    assert [row[1::2] for row in user.table()] == [
        ["Катон", "corrected"],
        ["Лайна", ""],
        ["Вави", ""],
    ]


def test_only_checked_rows_of_a_download_are_learned_and_they_come_back(user, toy_model, toy_pairs):
    user.doubt("Lina")
    user.run("Kato", "Kato", "Kato", "Lina", "Vavi", "Tru")
    user.choice("Kato").first.fill("Катон")
    user.choice("Tru").fill("True")
    user.button("Confirm Vavi").click()
    checked = [("Kato", "Катон"), ("Tru", "True"), ("Vavi", "Вави")]
    for kind in ("CSV", "xlsx", "the glossary"):
        path = user.download(kind)
        assert sorted(read_pairs(path)) == checked
    trained = Transliterator(jobs=1).fit([*toy_pairs, *read_pairs(path)])
    assert [(name, trained.transliterate(name)[0].text) for name, _ in checked] == checked
    (names := path.with_name("names.csv")).write_text("name\nKato\nTru\nLina Kato\n")
    toy_model.table(names, "name", done := path.with_name("done.tsv"), glossary=path)
    answers = [line.split("\t")[1] for line in done.read_text("utf-8").splitlines()[1:]]
    assert answers == ["Катон", "'True", "Лина Катон"]


def test_the_glossary_has_the_corrections_of_every_list(user):
    for name, spelling in ("Kato", "Катон"), ("Lina", "Линна"):
        user.run(name)
        user.choice(name).fill(spelling)
    assert read_pairs(user.download("the glossary")) == [("Kato", "Катон"), ("Lina", "Линна")]
