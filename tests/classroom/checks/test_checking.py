"""`lt.check` on a lesson of the tests' own, and how its feedback is shown."""

import re
from pathlib import Path

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.checks.feedback import Feedback, Remark
from tools import attempts

LESSON = """
from lifetime_teach.classroom.exercises import Interval, Number, mistakes

def exercise_1():
    return Number("theta", 23 / 5, mistakes.n_for_r(23 / 7), why="So θ > 4."), Number("r", 5)

def exercise_2():
    return Interval("interval", (2.140, 12.828))
"""


@pytest.fixture(autouse=True)
def lesson_99(tmp_path, monkeypatch):
    (tmp_path / "keys").mkdir()
    (tmp_path / "keys" / "lesson99.py").write_text(LESSON, encoding="utf-8")
    monkeypatch.chdir(tmp_path)


def test_a_lecturers_key_may_have_any_name_and_is_read_again_when_it_changes(tmp_path):
    key = tmp_path / "keys" / "pumps.py"
    key.write_text(LESSON, encoding="utf-8")
    assert lt.check("pumps.2", 2.14, 12.8)
    key.write_text(LESSON.replace("2.140", "3.140"), encoding="utf-8")
    assert lt.check("pumps.2", 3.14, 12.8)


def test_the_key_in_the_docs_works_as_they_say(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "exercises.md").read_text(encoding="utf-8")
    key, cell = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "keys" / "pumps.py").write_text(key, encoding="utf-8")
    assert attempts.run(cell, {"lt": lt}).verdict == "unanswered"
    assert lt.check("pumps.1", 1350, (521, 5430))
    assert "total time" in repr(lt.check("pumps.1", 4050, ...))
    assert lt.check("pumps.2", "-r ln θ - s/θ", "(s - rθ)/θ²", "s/r")
    assert "Mend `loglik` first" in repr(lt.check("pumps.2", "-n ln θ - s/θ", "s/θ² - n/θ", ...))


def test_a_lecturer_can_add_to_one_of_our_lessons(tmp_path):
    added = LESSON.replace("exercise_", "exercise_5")
    (tmp_path / "keys" / "lesson00.py").write_text(added, encoding="utf-8")
    assert lt.check("0.52", 2.14, 12.8)
    assert lt.check("0.1", 3300 / 3)


def test_each_answer_gets_its_own_line():
    feedback = lt.check("99.1", 4.6, ...)
    assert not feedback
    assert repr(feedback).splitlines() == [
        "✓ Exercise 99.1, `theta`: Right. So θ > 4.",
        "○ Exercise 99.1, `r`: Not answered yet. "
        "Put your answer in place of the `...` and run the cell again.",
    ]


def test_the_verdict_is_that_of_the_worst_answer():
    assert lt.check("99.1", 4.6, 5).verdict == "right"
    assert lt.check("99.1", 23 / 7, ...).verdict == "wrong"
    assert repr(lt.check("99.1", ..., ...)).count("Not answered yet") == 1


def test_an_interval_may_come_as_a_pair_or_end_by_end():
    assert lt.check("99.2", (2.14, 12.8))
    assert lt.check(99.2, 2.14, 12.8)


def test_too_few_answers_are_shown_the_call():
    assert 'lt.check("99.1", theta, r)' in repr(lt.check("99.1", 4.6))


def test_an_interval_among_other_answers_is_told_that_it_needs_brackets():
    assert "two ends of `disk_interval` in brackets" in repr(lt.check("2.7", 66, 25, 265, "yes"))


def test_a_notebook_shows_no_number_that_could_be_taken_for_the_headings_label():
    feedback = lt.check("99.1", 4.6, 4)
    assert feedback.title == "Exercise 99.1" and "99.1" not in feedback._repr_html_()
    assert "✓ <code>theta</code>: Right." in feedback._repr_html_()


@pytest.mark.parametrize(
    ("name", "advice"),
    [("99.3", "has 99.1, 99.2"), ("two", 'like "2.1"'), ("2A", "only labels"), ("2.b", "labels")],
)
def test_an_unknown_exercise_is_refused(name, advice):
    with pytest.raises(ValueError, match=advice):
        lt.check(name, 1)


def test_a_students_text_stays_text_in_html():
    html = Feedback("Exercise", (Remark("f", "wrong", "`f(1)` stops: <b>"),))._repr_html_()
    assert "<code>f(1)</code> stops: &lt;b&gt;" in html
    assert "✗ Exercise: Not yet." in html
