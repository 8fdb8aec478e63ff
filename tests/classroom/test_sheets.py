"""Problem sheets and mock exams."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from bs4 import BeautifulSoup

from lifetime_teach.classroom.checks import practice
from lifetime_teach.classroom.checks.practice import Kind, Problem, Task, kinds
from lifetime_teach.classroom.exercises import Number
from lifetime_teach.classroom.sheets import choosing
from lifetime_teach.cli import main
from tests.chromium import browser  # noqa: F401


@pytest.fixture(autouse=True)
def _at_a_desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("course.toml").write_text('title = "Pumps & <valves>"\nlessons = ["03", "02", "11"]')


def sheet(options):
    assert main(["sheet", "week3/sheet.html", *options.split()]) == 0
    names = ("week3/sheet.html", "week3/sheet_solutions.html")
    return [BeautifulSoup(Path(name).read_bytes(), "html.parser") for name in names]


def problems_in(solutions):
    calls = re.findall(r'lt\.practice\("(\w+)", seed=(\d+)\)', solutions.text)
    return [Problem(kind, int(seed)) for kind, seed in calls]


def marks_in(page):
    return [int(label.text.split()[0]) for label in page.select("h2 .marks")]


def rows_of(page):
    return [[cell.text for cell in row.select("td")] for row in page.select(".quantiles tr")]


def test_a_sheet_keeps_to_the_course_and_its_solutions_are_apart():
    questions, solutions = sheet("--course course.toml --seed 1")
    problems = problems_in(solutions)
    assert list(dict.fromkeys(problem.lesson for problem in problems)) == [3, 2, 11]
    assert len({problem.kind for problem in problems}) == 6
    assert questions.select_one(".course").text == "Pumps & <valves>"
    assert f"There are {sum(marks_in(questions))} marks" in questions.text
    assert "Solution" not in questions.text and "lt.practice" not in questions.text
    pairs = zip(questions.select(".problem"), solutions.select(".problem"), strict=True)
    for problem, (asked, solved) in zip(problems, pairs, strict=True):
        assert asked.p == solved.p
        assert set(re.findall(r"\d+", problem.text)) <= set(re.findall(r"\d+", asked.get_text(" ")))
        answers = re.findall(r"\*\*(.+?)\*\*", problem.solution)
        assert [bold.text for bold in solved.select(".solution strong")] == answers
    formulas = questions.select_one(".formulas").text
    assert "Truncation" in formulas and "Regression" not in formulas


@pytest.mark.slow
def test_a_seed_gives_the_same_files_again_and_another_gives_other_numbers():
    options = "--topics read_a_curve late_entry --seed "
    first = sheet(options + "1")
    assert sheet(options + "1") == first
    one, other = problems_in(first[1]), problems_in(sheet(options + "2")[1])
    assert [p.kind for p in one] == [p.kind for p in other] == ["read_a_curve", "late_entry"]
    assert [p.solution for p in one] != [p.solution for p in other]


def test_an_exam_fills_its_time_and_does_not_name_the_methods():
    questions, solutions = sheet("--exam --minutes 90 --seed 1")
    assert "90 minutes" in questions.text
    assert 42 <= sum(marks_in(questions)) <= 45
    assert not [one for one in problems_in(solutions) if one.title in questions.text]


def test_only_the_tables_that_are_needed_are_printed():
    assert rows_of(sheet("--topics kaplan_meier")[0]) == []
    # The expected rows are those of any printed table.
    quantiles = ["z", "0.842", "1.282", "1.645", "1.960", "2.326", "2.576"]
    assert rows_of(sheet("--topics wald_intervals")[0]) == [[], quantiles]
    ten = ["10", "3.247", "3.940", "15.99", "18.31", "20.48", "23.21"]
    assert ten in rows_of(sheet("--topics exact_interval")[0])


def test_a_problem_in_parts_has_its_marks_and_tables_and_one_for_a_computer_is_left_out(
    monkeypatch,
):
    task = Task(
        "Let $h(t) = 2t/\\theta^2$.\n\n**(a)** Find R(t)^2.\n\n**(b)** Find θ.",
        [Number("a", 1), Number("b", 2)],
        ["First,\n\n$$R = 1.$$", "Second."],
        marks=(4, 1),
        tables=["normal"],
    )
    in_parts = Kind("In parts", 2, lambda draw: task, long=True)
    known = {"parts": ("new", in_parts), "computer": ("new", replace(in_parts, on_paper=False))}
    for module in (practice, choosing):
        monkeypatch.setattr(module, "catalogue", lambda: known)
    questions, solutions = sheet("--exam")
    assert marks_in(questions) == [5]
    assert [label.text for label in questions.select(".part .marks")] == ["[4]", "[1]"]
    assert questions.select_one(".part sup").text == "2"
    assert next(row for row in rows_of(questions) if row[:1] == ["1.9"])[7] == "0.9750"
    assert [len(step.select("math")) for step in solutions.select(".solution li")] == [1, 0]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("notes.html", "not one of our sheets"),
        ("sheet.pdf", "print it to a file"),
        (".", "is a folder"),
        ("s.html --course course.toml --topics 09", "no problem on '09'"),
        ("s.html --topics 13", "no practice problems for lesson 13"),
        ("s.html --problems 0", "from 1 to"),
        ("s.html --minutes 60", "together with --exam"),
        ("s.html --exam --minutes 1 --topics 11", "Allow more time"),
        ("s.html --course missing.toml", "no course file missing.toml"),
    ],
)
def test_a_bad_request_is_explained_and_writes_nothing(words, said, capsys):
    Path("notes.html").write_text("mine")
    assert main(["sheet", *words.split()]) == 1
    assert said in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().glob("*.html")} == {"notes.html": "mine"}


@pytest.mark.slow
def test_every_kind_prints_within_the_margins_without_the_network(browser):  # noqa: F811
    sheet(f"--seed 1 --problems {len(kinds())}")
    # A4 is narrower than Letter: 210 mm, less the margins, at 96 pixels to the inch.
    page = browser.new_page(viewport={"width": int((210 - 2 * 18) / 25.4 * 96), "height": 900})
    page.emulate_media(media="print")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    for path in Path("week3").resolve().iterdir():
        requests.clear()
        page.goto(path.as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()]
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") >= 3
        assert not re.findall(r"[$\\`^]|\*\*", page.inner_text("main"))
