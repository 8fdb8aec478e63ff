"""What earns marks: nothing that a student's code does to the data, and no lesson's leniency."""

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.exercises import Choice, Function, Interval, Mistake, Number
from lifetime_teach.classroom.homework import Homework
from lifetime_teach.classroom.homework.session import NoMarksError

OPENING = """
homework = Homework("lamps", "ola", globals())

def first(*, index=0):
    return lives[index]

@homework.data
def lives(draw):
    return draw.lifetimes("weibull", 5, 100).round()
"""
TEST = """
@homework.grade
def question():
    return Number("answer", first())
"""


@pytest.mark.parametrize("work", ["lives *= 2", "lives = 2 * lives"])
def test_changed_data_do_not_change_the_right_answer(work):
    variables = {"Homework": Homework, "Number": Number}
    exec(f"{OPENING}\nanswer = lives[0]\n{work}\n{TEST}", variables)
    with pytest.raises(NoMarksError):
        exec(f"answer = lives[0]\n{TEST}", variables)


@pytest.mark.parametrize(
    ("question", "right", "near_misses"),
    [
        (Number("x", 0.25), 0.2504, [25, "25%", "0.25", -0.25, 0.75, 0.26]),
        (Number("x", 8.17), 8.2, [8.1, 8]),
        (Number("x", 4.6), 4.6, [lt.fit(lt.Lifetimes([4.6], [4.6]), "exponential").mean()]),
        (Interval("x", (2, 9)), (2, 9), [(9, 2), "2 to 9", (2, 9.2)]),
        (Choice("x", "no", Mistake("yes", "")), "No.", ["yes", "no, or yes", "no, because", "not"]),
        (Choice("x", "b", Mistake("a", "")), "B", ["Plan B", "a or b", "b and a"]),
        (Function("x", abs, at=[-1, 2, 3]), abs, [lambda t: abs(t) + 1, lambda t: -abs(t)]),
    ],
)
def test_only_the_answer_itself_earns_marks(question, right, near_misses):
    variables = {"asked": question}
    homework = Homework("lamps", "ola", variables)
    test = eval("lambda: asked")
    variables["x"] = right
    homework.grade(test)
    for variables["x"] in near_misses:
        with pytest.raises(NoMarksError):
            homework.grade(test)
