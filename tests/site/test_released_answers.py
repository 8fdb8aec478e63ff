"""What readers stored with the site of release 0.2.0 is all shown by today's site."""

import json

import pytest

from lifetime_teach.classroom.checks.practice import Problem
from tests.site.reader import go, listed, questions_in, typed_in, verdicts_in
from tools.site import ROOT, storage_keys

RECORD = json.loads((ROOT / "tests/release/0.2.0/site_answers.json").read_text(encoding="utf-8"))
RENAMED_OPTIONS = {"hill": "local maximum"}
STORE = "records => Object.entries(records).forEach((pair) => localStorage.setItem(...pair))"


@pytest.fixture
def page(visit):
    page = visit("index.html")
    page.evaluate(STORE, RECORD["storage"])
    return page


def lessons(answers):
    return sorted({answer["page"] for answer in answers.values()})


def on(lesson, answers):
    return {key: answer for key, answer in answers.items() if answer["page"] == lesson}


def assert_shows(form, answer):
    assert [question.name for question in questions_in(form)] == answer["names"]
    assert typed_in(form) == [RENAMED_OPTIONS.get(text, text) for text in answer["typed"]]
    assert verdicts_in(form) == answer["verdicts"]


def problem_key(name):
    kind, seed = name.split(":")
    questions = Problem(kind, int(seed)).questions
    return storage_keys.problem_key(kind, int(seed), [question.right for question in questions])


@pytest.mark.slow
def test_every_answer_and_every_choice_is_shown_in_its_lesson(page):
    for lesson in lessons(RECORD["exercises"] | RECORD["predictions"]):
        go(page, lesson)
        for key, answer in on(lesson, RECORD["exercises"]).items():
            assert_shows(page.locator(f'[data-key="{key}"]'), answer)
        outdated = page.locator(".outdated li").all_text_contents()
        choices = on(lesson, RECORD["predictions"])
        for key, choice in choices.items():
            letter, _, option = choice["chosen"].partition(". ")
            question = choice["question"].removeprefix("Predict. ")
            if not page.locator(f"#{key}").count():
                assert any(question in line and line.endswith(option) for line in outdated)
                continue
            assert page.locator(f"#{key} :checked").get_attribute("value") == letter
            if key not in storage_keys.REWORDED.values():
                assert page.locator(f"#{key} .question").text_content() == question
                assert page.locator(f"#{key} :checked + span .words").text_content() == option
        for form in page.locator(".prediction:has(:checked)").all():
            assert form.get_attribute("id") in RECORD["predictions"]


@pytest.mark.slow
def test_every_practice_answer_is_shown_and_never_with_other_numbers(page):
    go(page, "review.html")
    outdated = " ".join(page.locator("#earlier li").all_text_contents())
    go(page, "practice.html")
    for name, answer in RECORD["problems"].items():
        page.evaluate("name => location.hash = name", name)
        form = page.locator(f'[data-problem="{name}"] .answer')
        if problem_key(name) == f"practice:{name}":
            assert_shows(form, answer)
        else:
            assert not any(typed_in(form))
            assert "; ".join(filter(None, answer["typed"])) in outdated


@pytest.mark.slow
def test_the_wrong_answers_are_on_the_review_list_and_the_front_page_offers_to_continue(page):
    wrong = {key for key, answer in RECORD["exercises"].items() if "wrong" in answer["verdicts"]}
    wrong |= {
        f"practice:{name.partition(':')[0]}"
        for name, answer in RECORD["problems"].items()
        if "wrong" in answer["verdicts"]
    }
    assert {key for key in listed(page) if not key.startswith("prediction")} == wrong
    link = go(page, "index.html").get_by_role("link", name="Continue")
    assert link.get_attribute("href") == lessons(RECORD["exercises"] | RECORD["predictions"])[-1]


@pytest.mark.slow
def test_a_half_filled_form_with_a_wrong_answer_is_listed_too(visit):
    page = visit("index.html")
    half = json.dumps({"typed": ["1, 2", ""], "solved": False})
    page.evaluate(STORE, {"lifetime_teach:3.3": half})
    assert listed(page) == ["3.3"]


def test_the_site_knows_the_words_of_every_released_prediction():
    for key, choice in RECORD["predictions"].items():
        known = storage_keys.RELEASED["predictions"][key]
        letter, _, option = choice["chosen"].partition(". ")
        assert f"Predict. {known['question']}" == choice["question"]
        assert (known["lesson"], known["options"][letter]) == (choice["page"], option)


def test_other_words_options_or_numbers_give_another_key():
    question = "A Weibull's hazard rises. What must change to make it fall?"
    options = ["μ must become larger", "σ must become larger", "σ must become smaller"]
    key = storage_keys.prediction_key(question, options)
    assert key in RECORD["predictions"]
    assert key != storage_keys.prediction_key(question, options[::-1])
    assert key != storage_keys.prediction_key(question.replace("fall", "rise"), options)
    kind, seed, right = "weakest_link", 0, [80.43152845, 66.9636399]
    assert storage_keys.problem_key(kind, seed, right) == "practice:weakest_link:0"
    assert storage_keys.problem_key(kind, seed, [80.44, 66.96]) != "practice:weakest_link:0"
