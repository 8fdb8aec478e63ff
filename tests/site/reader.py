"""What a reader does on the site's pages."""

import numpy as np

from lifetime_teach.classroom.checks.checking import questions_of
from lifetime_teach.classroom.checks.practice import Problem

WRONG_NUMBER = "7654321"


def questions_in(form):
    """The library's questions for the boxes of this form."""
    key = form.get_attribute("data-key")
    if key.startswith("practice:"):
        _, kind, seed, *_ = key.split(":")
        questions = Problem(kind, int(seed)).questions
    else:
        questions = questions_of(key)
    return [question for question in questions if question.table()]


def text_for(question, right=True):
    table = question.table()
    if table["kind"] == "choice":
        verdicts = {option: question.judge(option).verdict for option in table["options"]}
        return next(option for option in verdicts if (verdicts[option] == "right") == right)
    if table["kind"] == "formula":
        return question.right.text if right else f"{WRONG_NUMBER} * ({question.right.text})^2"
    numbers = np.ravel(question.right)
    return ", ".join(f"{number:.8g}" if right else WRONG_NUMBER for number in numbers)


def fill(form, texts):
    for number, text in enumerate(texts):
        box = form.locator(f"[name=box{number}]")
        if box.first.get_attribute("type") != "radio":
            box.fill(text)
        elif text:
            box.and_(form.page.get_by_label(text, exact=True)).check()


def fill_all(form, right=True):
    fill(form, [text_for(question, right) for question in questions_in(form)])


def answer(form, right=True):
    fill_all(form, right)
    form.get_by_role("button", name="Check", exact=True).click()


def typed_in(form):
    return form.evaluate(
        "form => all('.box', form).map((_, k) => form.elements[`box${k}`].value)",
    )


def verdicts_in(form):
    return form.locator(".remark").evaluate_all("all => all.map(p => p.dataset.verdict ?? '')")


def go(page, address):
    """Open another page of the site in the same browser."""
    page.goto(page.evaluate("new URL(document.body.dataset.top || '.', location).href") + address)
    return page


def listed(page, part="due"):
    """The items in one of the two lists of the review page."""
    go(page, "review.html").locator("body.judged").wait_for()
    return page.locator(f"#{part} > li").evaluate_all("all => all.map(li => li.dataset.item)")
