"""What the site remembers: typing, verdicts, the place, the review list, exams and saved files."""

import json
from datetime import datetime, timedelta

import pytest

from lifetime_teach.classroom.checks.practice import catalogue
from tests.site.reader import answer, fill, fill_all, go, listed, typed_in, verdicts_in

pytestmark = pytest.mark.slow

START = "notebooks/00_start.html"
LESSON = "notebooks/03_the_1_92_interval.html"
MONDAY = datetime(2030, 3, 4, 12)


def form_of(page, key):
    return page.locator(f'[data-key="{key}"]')


def try_again(page, item):
    row = page.locator(f'[data-item="{item}"]')
    row.get_by_role("button", name="Try again").click()
    return row.locator("form")


def test_typing_survives_a_reload_without_a_verdict_that_it_was_not_given(visit):
    page = visit(LESSON)
    form = form_of(page, "3.4")
    fill(form, ["4.7", "0.0"])
    page.reload()
    assert (typed_in(form), verdicts_in(form)) == (["4.7", "0.0"], ["", ""])
    form.get_by_role("button", name="Check").click()
    fill(form, ["4.7", "0.03"])
    page.reload()
    assert (typed_in(form), verdicts_in(form)) == (["4.7", "0.03"], ["right", ""])


def test_the_lesson_and_the_front_page_show_what_is_right_wrong_and_untried(visit):
    page = visit(LESSON)
    answer(form_of(page, "3.3"))
    answer(form_of(page, "3.5"), right=False)
    for key, status in [("3.3", "right"), ("3.5", "wrong"), ("3.4", "untried")]:
        chip = page.locator(f'.standing a[href$="#exercise-{key}"]').first
        assert chip.get_attribute("data-status") == status
    apart = page.locator(".notice", has_text="This exercise").count()
    tally = page.locator(".standing .tally").first.inner_text()
    assert "1 right" in tally and "1 wrong" in tally and f"{apart} need" in tally
    card = go(page, "index.html").locator(f'.cards li:has([href="{LESSON}"]) .tally')
    assert f"Exercises: {card.inner_text()}".split() == tally.split()

    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_navigation():
        page.get_by_role("button", name="Forget my answers").click()
    assert page.evaluate("localStorage.length") == page.locator(".tally:visible").count() == 0


def test_the_front_page_continues_where_the_reader_stopped(visit):
    page = visit("index.html", 390)
    assert not page.get_by_role("link", name="Continue").count()
    heading = go(page, LESSON).locator("main h2").nth(3)
    heading.evaluate("heading => heading.scrollIntoView()")
    page.wait_for_function("storage.get('place').anchor")
    go(page, "index.html").get_by_role("link", name="Continue").click()
    page.locator("body.typeset").wait_for()
    assert 0 <= heading.bounding_box()["y"] < 400


def test_a_wrong_exercise_comes_back_after_growing_gaps_and_then_leaves(visit):
    page = visit(START, before=lambda page: page.clock.set_fixed_time(MONDAY))
    answer(form_of(page, "0.1"), right=False)
    day = MONDAY
    for gap in (1, 3, 7, None):
        assert listed(page) == ["0.1"]
        form = try_again(page, "0.1")
        assert typed_in(form) == [""]
        answer(form)
        if gap:
            page.clock.set_fixed_time(day + timedelta(gap - 1))
            assert (listed(page), listed(page, "later")) == ([], ["0.1"])
            answer(try_again(page, "0.1"))  # An early answer changes nothing.
            day += timedelta(gap)
            page.clock.set_fixed_time(day)
    page.clock.set_fixed_time(day + timedelta(100))
    assert listed(page) == listed(page, "later") == []
    assert verdicts_in(form_of(go(page, START), "0.1")) == ["right"]


def test_a_corrected_answer_comes_back_and_a_new_mistake_starts_again(visit):
    page = visit(START)
    answer(form_of(page, "0.1"), right=False)
    answer(form_of(page, "0.1"))
    assert listed(page, "later") == ["0.1"]
    form = try_again(page, "0.1")
    fill(form, ["66"])
    page.reload()
    assert typed_in(form) == ["66"]
    answer(form, right=False)
    assert listed(page) == ["0.1"]
    page.get_by_role("button", name="Remove").click()
    assert listed(page) == listed(page, "later") == []


def test_a_wrong_prediction_is_not_given_away_and_is_asked_again(visit):
    page = visit(LESSON)
    form, reveal = page.locator(".prediction").first, page.locator(".reveal").first
    key = form.get_attribute("id")
    right = reveal.locator(".right").get_attribute("data-letter")
    wrong = reveal.locator("[data-letter]:not(.right)").first.get_attribute("data-letter")
    chip = page.locator(f'.standing a[href$="#{key}"]').first
    form.locator(f"[value={wrong}]").check()
    page.reload()
    assert form.locator(":checked").get_attribute("value") == wrong
    assert chip.get_attribute("data-status") == "chosen"
    assert not reveal.locator(".right").is_visible()
    reveal.locator("summary").press("Enter")
    assert reveal.locator("li:has(.yours:visible)").get_attribute("data-letter") == wrong
    chip.and_(page.locator("[data-status=wrong]")).wait_for()
    form.locator(f"[value={right}]").check()  # too late

    assert listed(page) == [key]
    again = try_again(page, key)
    again.locator(f"[value={right}]").check()
    assert not page.locator(".reveal").is_visible()
    again.get_by_role("button", name="Check").click()
    assert page.locator(".reveal .right").is_visible()
    assert listed(page, "later") == [key]
    go(page, LESSON)
    assert chip.get_attribute("data-status") == "right"


def test_a_practice_problem_comes_back_with_other_numbers(visit):
    page = visit("practice.html#exponential_fit:3")
    form = page.locator("#problem .answer")
    seen = [form.get_attribute("data-key")]
    answer(form, right=False)
    for right in (False, True):
        assert listed(page) == ["practice:exponential_fit"]
        form = try_again(page, "practice:exponential_fit")
        seen.append(form.get_attribute("data-key"))
        page.reload()
        assert form.get_attribute("data-key") == seen[-1]
        answer(form, right)
    assert len(set(seen)) == 3
    assert listed(page, "later") == ["practice:exponential_fit"]


def test_every_question_of_every_lesson_can_be_asked_again(visit):
    page = visit("review.html")
    page.evaluate("LESSON_ITEMS.forEach((item) => schedule.note(item.key, 'wrong'))")
    keys = listed(page)
    assert len(keys) > 100
    ask_each = """async (keys) => {
        const counts = new Set();
        for (const item of LESSON_ITEMS.filter(({ key }) => keys.includes(key))) {
            const part = Object.assign(element("div"), { innerHTML: await lessonQuestion(item) });
            counts.add(all("form", part).length);
        }
        return [...counts];
    }"""
    assert page.evaluate(ask_each, keys) == [1]


def test_a_mock_exam_checks_nothing_until_it_is_handed_in(visit):
    page = visit("exam.html", before=lambda page: page.clock.set_fixed_time(MONDAY))
    page.get_by_role("button", name="Start a new exam").click()
    page.locator("#hand-in:enabled").wait_for()
    first, second, *_ = forms = page.locator("#paper .answer").all()
    kinds = [form.get_attribute("data-key").split(":")[1] for form in forms]
    known = {name: kind for name, (_, kind) in catalogue().items()}
    assert len(set(kinds)) == len(kinds) and all(known[kind].on_paper for kind in kinds)
    assert any(known[kind].long for kind in kinds) == any(kind.long for kind in known.values())
    fill_all(first)
    fill_all(second, right=False)
    first.evaluate("form => form.requestSubmit()")
    typed = typed_in(first)

    page.clock.set_fixed_time(MONDAY + timedelta(minutes=500))
    page.reload()
    assert typed_in(first) == typed and "time is up" in page.get_by_role("timer").inner_text()
    assert not page.locator("[data-verdict], .solution:visible").count()
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Hand in").click()
    result = f"You got {len(typed)} of {page.locator('#paper .box').count()} answers right, in 500"
    assert page.locator("#result").inner_text().startswith(result)
    page.reload()
    assert set(verdicts_in(first)) == {"right"} and page.locator(".solution").first.is_visible()
    assert page.locator("#result").inner_text().startswith(result)
    assert set(listed(page)) == {f"practice:{kind}" for kind in kinds[1:]}


def test_a_mock_exam_asks_only_about_the_chosen_lessons_and_fills_its_time(visit):
    page = visit("exam.html")
    for last, minutes in [(3, 30), (8, 60), (99, 120)] * 10:
        kinds = page.evaluate("([a, b]) => chooseKinds(a, b)", [last, minutes])
        assert all(catalogue()[kind["name"]][1].lesson <= last for kind in kinds)
        assert minutes - 15 < sum(kind["minutes"] for kind in kinds) <= minutes


def test_progress_moves_to_another_browser_in_a_file_and_newer_answers_stay(visit, tmp_path):
    page = visit(LESSON)
    answer(form_of(page, "3.3"))
    answer(form_of(page, "3.4"), right=False)
    answer(form_of(page, "3.5"), right=False)
    with go(page, "review.html").expect_download() as download:
        page.get_by_role("button", name="Save to a file").click()
    download.value.save_as(saved := tmp_path / "saved.json")

    other = visit(LESSON)
    answer(form_of(other, "3.5"))
    go(other, "review.html").locator("#file").set_input_files(saved)
    other.get_by_text("Your progress is loaded").wait_for()
    assert "3.4" in listed(other)
    go(other, LESSON)
    verdicts = {key: set(verdicts_in(form_of(other, key))) for key in ("3.3", "3.4", "3.5")}
    assert verdicts == {"3.3": {"right"}, "3.4": {"wrong"}, "3.5": {"right"}}


def test_a_damaged_file_changes_nothing_and_odd_records_break_no_page(visit, tmp_path):
    page, file = visit("review.html"), tmp_path / "file.json"
    ours = {"format": "lifetime_teach progress", "version": 1}
    for content in ["", "[1", "null", json.dumps(ours), json.dumps(ours | {"version": 2})]:
        file.write_text(content)
        page.reload()
        page.locator("#file").set_input_files(file)
        page.get_by_text("Nothing was changed").wait_for()
        assert page.evaluate("localStorage.length") == 0
    keys = page.evaluate("[LESSON_ITEMS.find((item) => item.rightLetter).key, PROBLEMS[0].key]")
    keys += ["0.1", "review:0.1", "place", "exam", "prediction-0", "practice:exponential_fit:99"]
    odd_fields = {"typed": [7, None], "draft": 7, "letter": 7, "keys": 7, "scores": 7, "step": -7}
    for odd in (7, odd_fields):
        file.write_text(json.dumps(ours | {"records": dict.fromkeys(keys, odd)}))
        page.evaluate("localStorage.clear()")
        page.locator("#file").set_input_files(file)
        page.wait_for_function("localStorage.length")
        for address in ("index.html", START, "exam.html", "practice.html", "review.html"):
            go(page, address)


def test_the_page_works_where_storage_is_refused(visit):
    refusal = """Object.defineProperty(window, "localStorage", {
        get() { throw new DOMException("refused", "SecurityError") } })"""
    page = visit(START, before=lambda page: page.add_init_script(refusal))
    answer(form_of(page, "0.1"))
    assert "1 right" in page.locator(".tally").first.inner_text()
    assert "does not let the page keep" in page.locator("footer").inner_text()
