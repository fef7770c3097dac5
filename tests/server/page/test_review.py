"""Going through a long list."""

import pytest
from playwright.sync_api import expect

from namerank import read_pairs


@pytest.fixture
def names(toy_corpus):
    return [pair.source for pair in toy_corpus[:300]]


def test_the_rows_to_check_are_shown_alone_and_counted_down(user):
    user.doubt("Lina", "Nina")
    user.run("Kato", "Lina", "Vavi", "Nina")
    expect(user.counts).to_have_text("4 names: 2 to check.")
    user.page.get_by_label("Only the rows to check").check()
    expect(user.page.get_by_role("rowheader")).to_have_text(["Lina", "Nina"])
    user.button("Confirm Lina").click()
    expect(user.counts).to_have_text("4 names: 1 to check, 1 confirmed.")
    user.choice("Nina").fill("")
    expect(user.counts).to_have_text("4 names: 1 to check, 1 confirmed.")
    user.choice("Nina").fill("Нинна")
    expect(user.counts).to_have_text("4 names: none to check, 1 corrected, 1 confirmed.")
    assert [row[3] for row in user.table()] == ["", "confirmed", "", "corrected"]


def test_enter_confirms_a_row_and_goes_to_the_next_to_check(user, names):
    user.doubt("Lina", "Nina")
    user.paste("Lina", *names, "Nina", "Lina", "Nina")
    user.page.keyboard.press("Control+Enter")
    expect(user.progress).to_have_text("Done.")
    user.choice("Lina").first.press("Shift+Enter")
    expect(user.choice("Nina").first).to_be_focused()
    expect(user.choice("Nina").first).to_be_in_viewport()
    user.page.keyboard.press("Enter")
    expect(user.choice("Nina").last).to_be_focused()
    expect(user.counts).to_contain_text("3 confirmed")


def test_enter_that_is_held_down_confirms_one_row(user):
    user.doubt("Kato", "Lina", "Nina")
    user.run("Kato", "Lina", "Nina")
    user.choice("Kato").focus()
    for _ in range(3):
        user.page.keyboard.down("Enter")
    expect(user.counts).to_have_text("3 names: 2 to check, 1 confirmed.")


def test_a_refused_row_can_be_filled_in_and_is_no_example(user):
    user.run("Ka\x01to", "Lina")
    user.choice("Ka\x01to").fill("Като")
    user.button("Confirm Lina").click()
    assert user.table()[0][1::2] == ["Като", "filled in"]
    assert read_pairs(user.download("CSV")) == [("Lina", "Лина")]


def test_with_large_text_the_counts_cover_no_row(user, names):
    user.on_phone(text_size=32)
    user.run(*names[:10])
    user.choice(names[5]).scroll_into_view_if_needed()
    expect(user.counts).not_to_be_in_viewport()


def test_a_run_that_is_cancelled_at_once_does_not_pass_the_last_one_off_as_its_own(user):
    user.run("Kato")
    earlier = user.page.get_by_text("answers for an earlier list")
    expect(earlier).to_be_hidden()
    user.hold("rows")
    user.paste("Vavi")
    user.button("Transliterate all").click()
    user.button("Cancel").click()
    expect(user.progress).to_have_text("Cancelled.")
    expect(earlier).to_be_visible()
    user.run()
    expect(earlier).to_be_hidden()


def test_only_the_rows_near_the_view_are_drawn(user, names):
    user.run(*(names * 17)[:4999], "Katokato")
    expect(user.counts).to_contain_text("5,000 names")
    assert user.rows.count() <= 100
    while not user.choice("Katokato").count():
        user.page.evaluate("scrollTo(0, document.body.scrollHeight)")
    user.choice("Katokato").fill("Катон")
    user.page.evaluate("document.activeElement.blur(); scrollTo(0, document.body.scrollHeight / 2)")
    expect(user.choice("Katokato")).to_have_count(0)
    assert 20 < user.rows.count() <= 100
    assert user.table()[-1][:2] == ["Katokato", "Катон"]


def test_a_long_answer_is_shown_whole(user):
    user.run(name := " ".join(["Shyanakato"] * 15), "Kato")
    is_whole = "field => field.scrollHeight <= field.clientHeight + 1"
    assert user.choice(name).evaluate(is_whole)
    assert (
        user.choice(name).bounding_box()["height"]
        > 2 * user.choice("Kato").bounding_box()["height"]
    )


def test_a_run_can_be_cancelled_and_continued(user, names):
    held = user.hold("cells", after=1)
    user.paste(*names)
    user.button("Transliterate all").click()
    held()
    user.button("Cancel").click()
    expect(user.progress).to_contain_text("Stopped with 25 of 300 done")
    rows = user.table()
    assert [bool(row[1]) for row in rows] == [True] * 25 + [False] * 275
    assert rows[-1] == [names[-1], "", "", "not answered"]
    user.button("Continue").click()
    expect(user.progress).to_have_text("Done.")
    assert all(row[1] for row in user.table())


def test_a_run_keeps_what_it_has_if_the_server_stops(user, names, toy_model):
    held = user.hold("cells", after=2)
    user.paste(*names)
    user.button("Transliterate all").click()
    held().abort()
    expect(user.progress).to_contain_text("cannot be reached")
    expect(user.counts).to_contain_text("75 not answered")
    user.page.reload()
    expect(user.progress).to_contain_text("Stopped with 225 of 300 done")
    user.button("Continue").click()
    expect(user.progress).to_have_text("Done.")
    expected = [candidates[0].text for candidates in toy_model.transliterate_many(names, 1)]
    assert [row[1] for row in user.table()] == expected
