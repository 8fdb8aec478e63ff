"""Every exercise, as its notebook shows it. For one lesson: `pytest -k lesson02`."""

import ast
import json
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.checks.checking import exercises_of, questions_of
from lifetime_teach.classroom.checks.tables import look_up
from lifetime_teach.classroom.exercises import Formula, LogLikelihood, Number
from tools import attempts
from tools.hygiene import exercise_number, tags

NOTEBOOKS = {
    int(path.name[:2]): path
    for path in sorted((Path(__file__).parents[2] / "notebooks").glob("[0-9][0-9]_*.ipynb"))
}
KEYED = [lesson for lesson in NOTEBOOKS if exercises_of(lesson)]


def each_lesson(numbers):
    return pytest.mark.parametrize("lesson", numbers, ids="lesson{:02}".format)


def cells_of(lesson):
    return nbformat.read(NOTEBOOKS[lesson], as_version=4).cells


def questions(lesson):
    return [(name, question) for name in exercises_of(lesson) for question in questions_of(name)]


def rounded(values, digits):
    return np.vectorize(lambda value: float(f"{value:.{digits}g}"))(np.array(values, dtype=float))


@each_lesson(range(1, 13))
def test_a_lesson_has_at_least_four_exercises(lesson):
    assert len(exercises_of(lesson)) >= 4


@each_lesson(NOTEBOOKS)
def test_the_notebook_shows_each_exercise_once_with_hint_and_solution(lesson):
    cells = cells_of(lesson)
    starts = [i for i, cell in enumerate(cells) if "exercise" in tags(cell)]
    assert sorted(exercise_number(cells[i + 1]) for i in starts) == sorted(exercises_of(lesson))
    for offset, tag in enumerate(["answer", "solution"], start=1):
        assert [i - offset for i, cell in enumerate(cells) if tag in tags(cell)] == starts
    for i in starts:
        name, solution = exercise_number(cells[i + 1]), cells[i + 2].source
        last_line = ast.unparse(ast.parse(cells[i + 1].source).body[-1])
        assert last_line.startswith(f"lt.check('{name}', "), name
        assert solution.count("<details>") == solution.count("</details>") == 2, name
        assert re.search("<summary>.*Hint", solution), name
        assert solution.count("```python") == 1, name


@each_lesson(KEYED)
def test_the_blank_for_a_formula_has_its_quotation_marks(lesson):
    # Without them, Python would run the student's formula, and stop with a NameError.
    for cell in (cell for cell in cells_of(lesson) if "answer" in tags(cell)):
        for question in questions_of(exercise_number(cell)):
            if isinstance(question, Formula):
                assert f'{question.name} = "..."' in cell.source


@each_lesson(KEYED)
def test_a_blank_answer_prompts_and_the_worked_solution_is_right(lesson):
    for _, blank, solved, names in attempts.exercises(lesson):
        feedback = attempts.run(blank, names)
        assert {remark.verdict for remark in feedback.remarks} == {"unanswered"}, feedback
        feedback = attempts.run(solved, names)
        assert feedback.verdict == "right", feedback


@each_lesson(KEYED)
def test_each_known_mistake_gets_its_own_message(lesson):
    for name in exercises_of(lesson):
        asked = questions_of(name)
        assert lt.check(name, *(question.right for question in asked)), name
        assert any(one.mistakes or isinstance(one, LogLikelihood) for one in asked), name
        for question in asked:
            for mistake in question.mistakes:
                remark = question.judge(mistake.answer)
                assert remark.verdict == "wrong", (name, mistake)
                assert remark.message.startswith(mistake.message), (name, mistake, remark)


@each_lesson(KEYED)
def test_rounding_confuses_no_mistake_with_the_right_answer(lesson):
    for name, question in questions(lesson):
        if not isinstance(question, Number):
            continue
        digits = 3 if question.within is None else 6
        right = rounded(question.right, digits)
        assert question.judge(right).verdict == "right", (name, question.right)
        if question.within:
            decimals = int(np.ceil(-np.log10(2 * question.within)))
            assert question.judge(question.right.round(decimals)).verdict == "right", name
        for mistake in question.mistakes:
            wrong = rounded(mistake.answer, digits)
            if not any(np.array_equal(wrong, rounded(right, few)) for few in (2, digits)):
                assert question.judge(wrong).verdict == "wrong", (name, mistake, question.right)


@each_lesson(KEYED)
def test_a_table_is_json_and_judges_text_as_the_question_judges_values(lesson):
    for name, question in questions(lesson):
        if table := json.loads(json.dumps(question.table(), allow_nan=False)):
            for answer in (question.right, *(mistake.answer for mistake in question.mistakes)):
                text = ", ".join(map(str, np.ravel(answer)))
                remark = question.judge(answer)
                assert look_up(table, text) == (remark.verdict, remark.message), (name, text)
