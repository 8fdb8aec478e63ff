"""How long typed formulas take to check, in Python and on the page.

python -m benchmarks.formulas

Every exercise and kind of practice problem that asks for a formula is checked with all its
formulas wrong, which is the slowest case: each usual slip and each follow-through is then tried.
The aims are 50 ms for a check, and 16 ms for a move of the slider.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from lifetime_teach.classroom.checks.checking import exercises_of, judge
from lifetime_teach.classroom.checks.practice import Problem, kinds
from lifetime_teach.classroom.checks.question import Question, together
from lifetime_teach.classroom.exercises import Formula
from tests.site.bare_page import open_form
from tools import browser

LESSONS = range(18)
REPEATS = 5
PHONE_SLOWDOWN = 4  # Chromium's own setting for a mid-range phone
# Each event is followed by a layout, as it is before the browser paints.
ON_THE_PAGE = """(box) => {
    const timed = (input, change) => Array.from({ length: 50 }, (_, k) => {
        const start = performance.now();
        change(k);
        input.dispatchEvent(new Event("input", { bubbles: true }));
        box.getBoundingClientRect();
        return performance.now() - start;
    });
    const [text, slider] = box.querySelectorAll("input");
    return [timed(slider, (k) => (slider.value = 8 * k)), timed(text, () => {})];
}"""


def exercises() -> Iterator[tuple[str, tuple[Question, ...]]]:
    for lesson in LESSONS:
        for name, key in exercises_of(lesson).items():
            yield name, together(key())
    for kind in kinds():
        yield kind, Problem(kind, seed=1).questions


def milliseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return 1000 * (time.process_time() - start)


def in_python(name: str, questions: tuple[Question, ...]) -> None:
    answers = tuple(
        f"1.7 ({one.right}) + 0.3" if isinstance(one, Formula) else one.right for one in questions
    )
    check = partial(judge, name, questions, answers, "")
    first = milliseconds(check)  # This one also works out the usual slips.
    later = median(milliseconds(check) for _ in range(REPEATS))
    count = sum(isinstance(one, Formula) for one in questions)
    print(f"{name:28}{count:9}{first:13.1f}{later:13.1f}")


def on_the_page(sliders: dict[str, Formula]) -> None:
    print(f"\n{f'At 1/{PHONE_SLOWDOWN} speed, ms':28}{'A move':>9}{'Slowest':>13}{'A key':>13}")
    with browser.chromium() as chromium:
        page = chromium.new_page()
        for name, question in sliders.items():
            form = open_form(page, [question])
            session = page.context.new_cdp_session(page)
            session.send("Emulation.setCPUThrottlingRate", {"rate": PHONE_SLOWDOWN})
            form.get_by_role("textbox").fill(question.right.text)
            moves, keys = form.locator(".box").evaluate(ON_THE_PAGE)
            print(f"{name:28}{median(moves):9.1f}{max(moves):13.1f}{median(keys):13.1f}")


def main() -> None:
    print(f"{'Processor time, ms':28}{'Formulas':>9}{'First check':>13}{'Later':>13}")
    sliders = {}
    for name, questions in exercises():
        formulas = [one for one in questions if isinstance(one, Formula)]
        if formulas:
            in_python(name, questions)
        for one in formulas:
            if one.slider:
                sliders[name] = one
    on_the_page(sliders)


if __name__ == "__main__":
    main()
