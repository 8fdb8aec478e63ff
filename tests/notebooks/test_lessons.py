"""The lessons, the docs and figures/ as they are stored. nbval, not this file, runs the lessons."""

import ast
import base64
import math
import re
from collections import Counter
from pathlib import Path

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.workbook.shipped import lessons
from tools import figures, hygiene, length, links, predictions, stored

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("figures/*.md")])


def open_explorer(cell, names):
    *before, call = ast.parse(cell.source).body
    exec(ast.unparse(before), names)
    return eval(ast.unparse(call), names)


def tagged(tag, lesson):
    return [cell for cell in stored.read(lesson).cells if tag in hygiene.tags(cell)]


def test_the_lessons_are_numbered_from_00_without_a_gap():
    numbers = [int(lesson.name[:2]) for lesson in lessons()]
    assert numbers == list(range(max(len(numbers), 1)))


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_a_lesson_keeps_the_rules(lesson):
    assert hygiene.faults(lesson) == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Exercise 4B:", "Exercise 4C:", "must be headed 4B"),
        ("For the relays,", "In exercise 4.1,", "names exercise 4.1"),
        ("For the relays,", "In exercise 4Z,", "4Z, which does not exist"),
        ("1. Each $2D_j", "Each $2D_j", "must start with numbered steps"),
        ("They are equal", "They are equal, whatever the sample", "stands out as the longest"),
        ("For the relays,", "<span>For the relays,", "must end in the paragraph"),
    ],
)
def test_a_broken_rule_is_found(old, new, fault, tmp_path):
    lesson = lessons()[4]
    spoilt = tmp_path / lesson.name
    spoilt.write_text(lesson.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    assert any(fault in found for found in hygiene.faults(spoilt))


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.relative_to(ROOT).as_posix())
def test_a_pages_links_lead_somewhere(page):
    assert list(links.faults(page)) == []


def test_the_map_of_topics_names_sections_that_exist():
    page = (ROOT / "docs" / "topics.md").read_text(encoding="utf-8")
    places = re.findall(r"\[(\d\d)\]\[\] ([^|[]+)", page)
    assert places
    for number, sections in places:
        text = "\n".join(cell.source for cell in stored.read(lessons()[int(number)]).cells)
        headings = re.findall(r"^## (?:Optional: )?(.*)", text, re.MULTILINE)
        assert set(sections.strip("; ").split("; ")) <= set(headings), number


def test_the_plan_by_weeks_adds_up_the_lessons_times():
    page = (ROOT / "docs" / "lecturers.md").read_text(encoding="utf-8")
    weeks = re.findall(r"^\| \d \| ([\d, ]+) \| (\d+) \|", page, re.MULTILINE)
    stated = {path.name[:2]: length.stated_minutes(stored.read(path))[0] for path in lessons()}
    for numbers, minutes in weeks:
        assert int(minutes) == sum(stated.pop(number) for number in numbers.split(", ")), numbers
    assert stated == {}


def test_every_explorer_is_used_in_a_lesson():
    used = {hygiene.explorer_name(cell) for path in lessons() for cell in stored.read(path).cells}
    assert set(lt.explore.__all__) - used == set()


@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_the_positions_that_a_lesson_names_can_be_reached(lesson):
    cells = stored.read(lesson).cells
    names = {}
    for cell in cells:
        if "setup" in hygiene.tags(cell):
            exec(cell.source, names)
        if "explorer" in hygiene.tags(cell) and (stops := cell.metadata.get("stops")):
            explorer = open_explorer(cell, names)
            for stop, position in stops.items():
                explorer.reset()
                for control, value in position.items():
                    explorer.controls[control].value = value
                reached = {control: explorer.controls[control].value for control in position}
                assert reached == pytest.approx(position), stop
                assert explorer.readout or explorer.message, stop
            explorer.close()


@pytest.mark.parametrize(
    ("number", "name", "stop", "words"),
    [
        (1, "weakest_link", "50 links", "to {gap:.3f} with 50"),
        (1, "weakest_link", "20 links", "The median is {median:.2f}"),
        (1, "product_of_factors", "50 factors", "median is {median:.2f}"),
        (2, "more_data", "400 units, 90% censored", "the {r} failures"),
        (3, "exponential_coverage", "1 failure", "covers {likelihood:.0%}"),
        (3, "exponential_coverage", "50 failures", "too low in {standard_too_low:.1%}"),
        (3, "exponential_coverage", "50 failures", "too high in {standard_too_high:.1%}"),
        (4, "chi_square_pivot", "50 units", "to {mean_length:.2f} θ"),
        (4, "chi_square_pivot", "Wear-out", "only {covered:.0%} of the pivots"),
        (4, "chi_square_pivot", "Early failures", "{covered:.0%} with early failures"),
        (5, "inspection_width", "100 days", "We keep {share:.1%}"),
        (7, "crooked_plots", "10 lognormal", "In {caught:.0%} of these"),
        (7, "crooked_plots", "200 lognormal", "detect it {caught:.0%} of the time"),
        (8, "coverage_lab", "0.1 quantile", "Both cover {likelihood:.1%}"),
        (8, "coverage_lab", "0.1 quantile", "coverages are {transformed:.1%} and"),
        (8, "coverage_lab", "R(t) where it is 0.9", "Both cover {likelihood:.1%}"),
        (8, "coverage_lab", "R(t) where it is 0.9", "and {transformed:.1%}."),
    ],
)
def test_what_you_saw_quotes_what_the_explorer_shows(number, name, stop, words):
    cells = stored.read(lessons()[number]).cells
    index = list(map(hygiene.explorer_name, cells)).index(name)
    explorer = open_explorer(cells[index], {"lt": lt})
    for control, value in cells[index].metadata["stops"][stop].items():
        explorer.controls[control].value = value
    assert words.format(**explorer.readout) in cells[index + 1].source
    explorer.close()


def test_no_letter_is_a_good_guess_at_the_predictions():
    right = Counter(
        option.letter
        for lesson in lessons()[:13]
        for question, answer in zip(
            tagged("predict", lesson), tagged("reveal", lesson), strict=True
        )
        for option in predictions.read(question.source, answer.source).options
        if option.right
    )
    assert max(right.values()) < right.total() / 2, right


@pytest.mark.parametrize("number", range(1, 10))
def test_the_student_derives_on_the_main_path(number):
    cells = stored.read(lessons()[number]).cells
    main_path, _ = length.of_parts(stored.read(lessons()[number]))
    assert any("derivation" in hygiene.tags(cell) for cell in cells[: main_path.cells])


@pytest.mark.parametrize("number", [2, 5, 6, 9, 11])
def test_the_student_moves_their_own_likelihood(number):
    cells = tagged("yours", lessons()[number])
    assert "your_likelihood" in map(hygiene.explorer_name, cells)


@pytest.mark.slow
@pytest.mark.parametrize(
    "lesson", [path for path in lessons() if tagged("yours", path)], ids=lambda path: path.stem
)
def test_the_worked_solutions_move_under_the_slider(lesson, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    monkeypatch.chdir(lesson.parent)
    cells = stored.read(lesson).cells
    last = max(index for index, cell in enumerate(cells) if "yours" in hygiene.tags(cell))
    names = {}
    for cell in cells[: last + 1]:
        tags = hygiene.tags(cell)
        if "solution" in tags:
            exec(re.search(r"```python\n(.*?)```", cell.source, re.DOTALL)[1], names)
        elif "yours" in tags and hygiene.explorer_name(cell):
            explorer = open_explorer(cell, names)
            readout = explorer.readout
            assert math.isfinite(readout["loglik"]), cell.source
            if "reference=" in cell.source:
                assert readout["loglik"] == pytest.approx(readout["reference_loglik"]), cell.source
            explorer.close()
        elif cell.cell_type == "code" and "explorer" not in tags:
            exec(cell.source, names)


def test_figures_are_those_of_the_stored_lessons():
    wanted = {
        name: base64.b64decode(picture.data["image/png"])
        for lesson in lessons()
        for name, picture in figures.named_pictures(lesson.name[:2], stored.read(lesson))
    }
    found = {path.name: path.read_bytes() for path in figures.FOLDER.glob("[0-9][0-9]_*.png")}
    stale = sorted(name for name in wanted | found if wanted.get(name) != found.get(name))
    assert stale == [], "run: python -m tools.refresh --figures"
