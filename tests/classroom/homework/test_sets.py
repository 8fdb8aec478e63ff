"""The sets that we ship, for many students. nbgrader's part is in test_grading.py."""

import hashlib
import re
from itertools import pairwise
from pathlib import Path

import nbformat
import numpy as np
import pytest

from lifetime_teach.classroom.checks.numeric import Number
from lifetime_teach.classroom.homework.copies import role, solved_copy, student_copy
from lifetime_teach.classroom.homework.literals import literal
from lifetime_teach.classroom.homework.sets import find_sets

STUDENTS = ["007", "åse", "2024/CS/014", *(f"s{number}" for number in range(9))]

# Homework that has gone out must be graded on the same data by every later release. If one of these
# fails, undo the change. A set that needs other data must have a new name.
RELEASED = {
    "hw1_exponential": "6830789d20d479df",
    "hw2_log_location_scale": "92407fff5251f350",
    "hw3_thresholds_truncation": "36ecb2164ec12fdc",
    "hw4_comparing_groups": "eaee8ba796d3ffbb",
}


@pytest.fixture(scope="module", params=find_sets(Path(__file__).parent), ids=lambda s: s.name)
def source(request):
    return request.param


@pytest.fixture(scope="module")
def deals(source):
    return {student: source.deal(student) for student in STUDENTS}


def asked(deal):
    return [question for questions in deal.questions.values() for question in questions]


def run(notebook):
    variables = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, variables)
    return variables


def test_released_data_never_change(source, deals):
    text = " ".join(literal(data) for deal in deals.values() for data in deal.data.values())
    numbers = " ".join(re.findall(r"\d+(?:\.\d+)?", text))
    assert hashlib.sha256(numbers.encode()).hexdigest()[:16] == RELEASED[source.name]


@pytest.mark.filterwarnings("error")
def test_the_solutions_are_right_on_the_data_as_written_out(source, deals):
    for student, deal in deals.items():
        variables = run(solved_copy(source.notebook, source.name, student, deal.data))
        for question in asked(deal):
            remark = question.judge(variables[question.name])
            assert remark.verdict == "right", (student, remark)


def test_the_source_runs_as_it_stands_and_passes_its_own_tests(source, deals, capsys):
    run(source.notebook)
    assert capsys.readouterr().out.count("✓ Answer: Right.") == len(deals["007"].questions)


def test_five_digits_pass_and_each_mistake_is_named(deals):
    five_digits = np.vectorize(lambda value: float(f"{value:.5g}"))
    for student, deal in deals.items():
        for question in asked(deal):
            if isinstance(question, Number):
                remark = question.judge(five_digits(question.right))
                assert remark.verdict == "right", (student, remark)
            for mistake in question.mistakes:
                assert question.judge(mistake.answer, True).message == mistake.message, student


def test_a_neighbours_answers_earn_little(source, deals):
    cells = [role(cell) for cell in source.notebook.cells if role(cell).get("grade")]
    marks = [
        cell["points"]
        for own, other in pairwise(STUDENTS)
        for cell in cells
        if all(
            # A function is code, and may be right for anyone's data. Numbers are not.
            not callable(mine.right) and mine.judge(theirs.right).verdict == "right"
            for mine, theirs in zip(
                *(deals[student].questions[cell["grade_id"]] for student in (own, other)),
                strict=True,
            )
        )
    ]
    assert sum(marks) / (len(STUDENTS) - 1) < 0.5


def test_the_students_copy_runs_to_the_end_and_gives_nothing_away(source, deals, capsys):
    copy = student_copy(source.notebook, source.name, "007", deals["007"].data)
    nbformat.validate(copy)
    variables = run(copy)
    said = capsys.readouterr()
    assert said.out.count("Not answered yet") == len(deals["007"].questions)
    assert not said.err
    for question in asked(deals["007"]):
        assert question.judge(variables[question.name]).verdict == "unanswered"
    code = "\n".join(cell.source for cell in copy.cells if cell.cell_type == "code")
    assert not re.search(r"SOLUTION|HIDDEN|[Mm]istake|lt\.fit|draw|return |@", code)


def test_the_text_names_every_answer_and_its_marks(source, deals):
    cells = source.notebook.cells
    graded = [i for i, cell in enumerate(cells) if role(cell).get("grade")]
    for i in graded:
        assert f"({role(cells[i])['points']} marks)" in cells[i - 2].source
        for question in deals["007"].questions[role(cells[i])["grade_id"]]:
            assert f"{question.name}=" in cells[i].source.partition("###")[0]
            assert callable(question.right) or f"`{question.name}`" in cells[i - 2].source
    assert f"gives {sum(role(cells[i])['points'] for i in graded)} marks" in cells[0].source
