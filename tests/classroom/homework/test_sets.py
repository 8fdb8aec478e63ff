"""The sets that we ship, for many students. nbgrader's part is in test_grading.py."""

import hashlib
import re
from itertools import pairwise
from pathlib import Path

import nbformat
import numpy as np
import pytest
from scipy import optimize, stats

from lifetime_teach.classroom.checks.formula import Formula
from lifetime_teach.classroom.checks.numeric import Number
from lifetime_teach.classroom.checks.question import together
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
    "hw5_new_model": "225f9b7194f2cbaa",
}


@pytest.fixture(scope="module", params=find_sets(Path(__file__).parent), ids=lambda s: s.name)
def source(request):
    return request.param


@pytest.fixture(scope="module")
def variants(source):
    return {student: source.variant(student) for student in STUDENTS}


def asked(variant):
    return [question for questions in variant.questions.values() for question in questions]


def run(notebook):
    variables = {}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            exec(cell.source, variables)
    return variables


def test_released_data_never_change(source, variants):
    text = " ".join(
        literal(data) for variant in variants.values() for data in variant.data.values()
    )
    numbers = " ".join(re.findall(r"\d+(?:\.\d+)?", text))
    assert hashlib.sha256(numbers.encode()).hexdigest()[:16] == RELEASED[source.name]


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
def test_the_solutions_are_right_on_the_data_as_written_out(source, variants):
    for student, variant in variants.items():
        variables = run(solved_copy(source.notebook, source.name, student, variant.data))
        for question in asked(variant):
            remark = question.judge(variables[question.name])
            assert remark.verdict == "right", (student, remark)


def test_the_source_runs_as_it_stands_and_passes_its_own_tests(source, variants, capsys):
    run(source.notebook)
    assert capsys.readouterr().out.count("✓ Answer: Right.") == len(variants["007"].questions)


@pytest.mark.slow
def test_five_digits_pass_and_each_mistake_is_named(variants):
    five_digits = np.vectorize(lambda value: float(f"{value:.5g}"))
    for student, variant in variants.items():
        for question in asked(variant):
            if isinstance(question, Number):
                remark = question.judge(five_digits(question.right))
                assert remark.verdict == "right", (student, remark)
            for mistake in question.mistakes:
                assert question.judge(mistake.answer, True).message == mistake.message, student


def test_a_neighbours_numbers_earn_little(source, variants):
    cells = [role(cell) for cell in source.notebook.cells if role(cell).get("grade")]
    marks = [
        cell["points"] / len(variants[own].questions[cell["grade_id"]])
        for own, other in pairwise(STUDENTS)
        for cell in cells
        for mine, theirs in zip(
            *(variants[student].questions[cell["grade_id"]] for student in (own, other)),
            strict=True,
        )
        # A function, a formula, a word, a count or a zero may be right for anyone's data.
        if isinstance(mine, Number) and mine.name not in ("df_scales", "critical", "rise_rounded")
        if mine.judge(theirs.right).verdict == "right"
    ]
    assert sum(marks) / (len(STUDENTS) - 1) < 0.5


def test_the_students_copy_runs_to_the_end_and_gives_nothing_away(source, variants, capsys):
    copy = student_copy(source.notebook, source.name, "007", variants["007"].data)
    nbformat.validate(copy)
    variables = run(copy)
    said = capsys.readouterr()
    assert said.out.count("Not answered yet") == len(variants["007"].questions)
    assert not said.err
    for question in asked(variants["007"]):
        assert question.judge(variables[question.name]).verdict == "unanswered"
        assert (variables[question.name] == "...") == isinstance(question, Formula)
    code = "\n".join(cell.source for cell in copy.cells if cell.cell_type == "code")
    assert not re.search(r"SOLUTION|HIDDEN|[Mm]istake|lt\.fit|draw|return |@", code)


def test_the_text_names_every_answer_and_its_marks(source, variants):
    cells = source.notebook.cells
    graded = [i for i, cell in enumerate(cells) if role(cell).get("grade")]
    for i in graded:
        assert f"({role(cells[i])['points']} marks)" in cells[i - 2].source
        for question in variants["007"].questions[role(cells[i])["grade_id"]]:
            assert f"{question.name}=" in cells[i].source.partition("###")[0]
            assert callable(question.right) or f"`{question.name}`" in cells[i - 2].source
    assert f"gives {sum(role(cells[i])['points'] for i in graded)} marks" in cells[0].source
    assert f"`{source.name}.ipynb`" in cells[-1].source  # the file to hand in


def test_each_question_names_its_lessons_and_each_part_has_a_solution(source, variants):
    taught = set(source.notebook.metadata.lifetime_teach.lessons) | {1}
    for question in source.questions:
        assert question.lessons
        assert set(question.lessons) <= taught
    assert all(question.why for question in asked(variants["007"]))


@pytest.mark.slow
def test_the_rules_of_follow_through_hold_for_every_student(variants):
    """`together` refuses a rule that does not lead from right answers to the right answer."""
    for variant in variants.values():
        assert any(question.sources for question in together(tuple(asked(variant))))


def test_the_new_model_agrees_with_scipys_lomax():
    (homework,) = find_sets(Path(__file__).parent, ["5"])
    variant = homework.variant("007")
    right = {question.name: question.right for question in asked(variant)}
    boards, c, claim = (variant.data[name] for name in ("boards", "c", "claimed_lambda"))
    failures, censored = boards.time[boards.failed], boards.time[~boards.failed]

    def loglik(rate):
        model = stats.lomax(rate, scale=c)
        return model.logpdf(failures).sum() + model.logsf(censored).sum()

    def slope(function, x, step=1e-4):
        return (function(x + step) - function(x - step)) / (2 * step)

    def information(rate):
        return -slope(lambda x: slope(loglik, x), rate)

    def median(rate):
        return stats.lomax(rate, scale=c).median()

    best = optimize.brentq(lambda rate: slope(loglik, rate), 0.1, 3)
    se = information(best) ** -0.5
    expected = {
        "lambda_hat": best,
        "se": se,
        "score_statistic": slope(loglik, claim) ** 2 / information(claim),
        "w": 2 * (loglik(best) - loglik(claim)),
        "median_hat": median(best),
        "se_median": abs(slope(median, best)) * se,
    }
    assert {name: right[name].item() for name in expected} == pytest.approx(expected, rel=1e-5)
    drops = [loglik(best) - loglik(end) for end in right["likelihood_interval"]]
    assert drops == pytest.approx([1.92, 1.92])
    assert right["survival"](lambda_=0.7, c=c, t=90) == pytest.approx(stats.lomax.sf(90, 0.7, 0, c))
