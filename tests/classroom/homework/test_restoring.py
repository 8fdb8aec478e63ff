"""Right work earns its marks, whatever an editor has done. The cells run with no kernel."""

import copy
import json
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from lifetime_teach.classroom.homework.cells import parsed, read_cells
from lifetime_teach.classroom.homework.copies import role, solved_copy, student_copy
from lifetime_teach.classroom.homework.notes import copied_from_key, troubles
from lifetime_teach.classroom.homework.restoring import restore
from lifetime_teach.classroom.homework.sets import find_sets


@pytest.fixture(scope="module")
def hw1():
    return find_sets(Path(__file__).parent, ["1"])[0]


@pytest.fixture(scope="module")
def data(hw1):
    return hw1.variant("ola").data


@pytest.fixture
def cells(hw1, data):
    return solved_copy(hw1.notebook, hw1.name, "ola", data).cells


@pytest.fixture
def blank(hw1, data):
    return student_copy(hw1.notebook, hw1.name, "ola", data).cells


def graded(cells, homework):
    """The marks and notes. As under nbgrader, a read-only cell runs with the source's text."""
    notebook, repairs = restore(read_cells(json.dumps({"cells": cells}).encode()), homework)
    nbformat.validate(notebook)
    locked = {
        role(c)["grade_id"]: c.source for c in homework.notebook.cells if role(c).get("locked")
    }
    ids = [role(cell)["grade_id"] for cell in notebook.cells if role(cell).get("locked")]
    assert sorted(ids) == sorted(locked)
    variables, marks = {}, 0
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        cell.source = locked.get(role(cell).get("grade_id"), cell.source)
        try:
            exec(compile(parsed(cell.source), "cell", "exec"), variables)
            marks += role(cell).get("points", 0)
        except Exception as error:
            said = {"ename": type(error).__name__, "evalue": str(error), "traceback": []}
            cell.outputs = [new_output("error", **said)]
    return marks, "; ".join(troubles(notebook.cells, repairs))


def at(cells, name):
    return next(i for i, cell in enumerate(cells) if cell.id == name)


def change(cells, name, old, new):
    cell = cells[at(cells, name)]
    assert old in cell.source
    cell.source = cell.source.replace(old, new, 1)


def import_added(cells, where="imports"):
    cells[at(cells, where)].source += "\n%matplotlib inline\nimport nowhere\nfrom math import sqrt"
    change(cells, "answer_1", "np.sqrt", "sqrt")


def import_beside_the_data(cells):
    import_added(cells, "cell-2")


def names_of_the_recipes_shadowed(cells):
    cells.insert(0, new_code_cell("round = min = None\nsettings = {}\nsettings['a'] = 1"))


def answer_in_the_test_cell(cells):
    answer = cells.pop(at(cells, "answer_3"))
    cells[at(cells, "question_3")].source = f"{answer.source}\nhomework.expect(standard='interval')"


def all_duplicated(cells):
    cells[:] = [copy.deepcopy(cell) for cell in cells for _ in range(2)]


def check_reused_as_scratch(cells):
    scratch = copy.deepcopy(cells[at(cells, "question_1")])
    scratch.source = "theta_hat = 0"
    cells.append(scratch)


def checks_deleted(cells):
    cells[:] = [cell for cell in cells if not role(cell).get("grade")]


def only_answers_left(cells):
    cells[:] = [cell for cell in cells if role(cell).get("solution") or cell.id == "cell-2"]


def merged_into_one(cells):
    cells[:] = [new_code_cell("\n".join(c.source for c in cells if c.cell_type == "code"))]


def strip(cells, ids=True):
    for cell in cells:
        cell.metadata = {}
        if ids:
            del cell["id"]


@pytest.mark.parametrize("metadata", ["kept", "dropped", "dropped with the ids"])
@pytest.mark.parametrize(
    "edit",
    [
        len,
        import_added,
        import_beside_the_data,
        names_of_the_recipes_shadowed,
        answer_in_the_test_cell,
        all_duplicated,
        check_reused_as_scratch,
        checks_deleted,
        only_answers_left,
        merged_into_one,
    ],
)
def test_right_work_earns_its_marks(hw1, cells, edit, metadata):
    edit(cells)
    if metadata != "kept":
        strip(cells, ids="ids" in metadata)
    assert graded(cells, hw1) == (20, "")


def test_a_blank_duplicate_does_not_wipe_out_the_answer(hw1, cells, blank):
    for name in ("answer_1", "answer_2"):
        cells.insert(at(cells, name) + 1, blank[at(blank, name)])
    assert graded(cells, hw1) == (20, "")


def test_answers_at_the_top_outlast_the_blanks_below(hw1, cells, blank):
    answers = [cell.source for cell in cells if role(cell).get("solution")]
    blank.insert(at(blank, "answer_1"), new_code_cell("\n".join(answers)))
    assert graded(blank, hw1) == (20, "")


def test_one_answer_does_not_fill_a_later_blank_of_the_same_name(private_set):
    notebook = nbformat.read(private_set, as_version=4)
    for cell in copy.deepcopy(notebook.cells[2:]):
        cell.id = role(cell)["grade_id"] = role(cell)["grade_id"].replace("1", "2")
        notebook.cells.append(cell)
    nbformat.write(notebook, private_set)
    (twice,) = find_sets(private_set.parent, [str(private_set)])
    copy_of = (twice.notebook, twice.name, "ola", twice.variant("ola").data)
    cells = solved_copy(*copy_of).cells[:4] + student_copy(*copy_of).cells[4:]
    assert graded(cells, twice) == (5, "")


def test_a_check_that_is_repeated_further_down_is_not_the_test(hw1, cells):
    cells += [new_code_cell("theta_hat = 0"), new_code_cell(cells[at(cells, "question_1")].source)]
    assert graded(cells, hw1) == (20, "")


def test_a_blank_copy_without_metadata_earns_nothing(hw1, blank):
    strip(blank)
    assert graded(blank, hw1) == (0, "no code was added: was the copy saved?")


def test_a_test_cannot_be_edited_or_paid_twice(hw1, blank):
    test = blank[at(blank, "question_1")]
    test.source, test.metadata.nbgrader.points = "pass", 100
    assert graded([*blank, test], hw1)[0] == 0


def test_a_wrong_duplicate_is_noted(hw1, cells):
    second = copy.deepcopy(cells[at(cells, "answer_7")])
    second.source = "exact = 1, 2"
    cells.insert(at(cells, "question_7"), second)
    assert graded(cells, hw1) == (18, "answer_7 is there twice, and the last run counts")


@pytest.mark.parametrize(
    ("name", "old", "new", "marks", "note"),
    [
        ("answer_7", "exact =", "import nowhere.plots\nexact =", 18, "missing package nowhere"),
        ("answer_2", "return", "import nowhere\n    return", 17, "missing package nowhere"),
        ("answer_7", "exact =", "open('C:/mine.csv')\nexact =", 18, "stops with FileNotFoundError"),
        ("answer_7", "exact =", "import scipy.stat\nexact =", 18, "stops with ModuleNotFoundError"),
        ("answer_7", "exact =", "exact = =", 18, "stops with SyntaxError"),
        (
            "answer_7",
            "stats.chi2",
            "chi2",
            18,
            "question_7 lost its marks, and a later cell sets chi2",
        ),
        (
            "answer_7",
            "exact =",
            "mine =",
            18,
            "question_7 lost its marks, and a later cell sets exact",
        ),
    ],
)
def test_the_cause_of_lost_marks_is_noted(hw1, cells, name, old, new, marks, note):
    change(cells, name, old, new)
    if "later" in note:
        cells.append(new_code_cell("from scipy.stats import chi2\nexact = globals().get('mine')"))
    earned, notes = graded(cells, hw1)
    assert earned == marks
    assert note in notes


def test_an_answer_that_is_just_wrong_needs_no_note(hw1, cells):
    change(cells, "answer_1", "s / r", "s / pumps.units")
    cells.append(new_markdown_cell("theta_hat = 3"))
    assert graded(cells, hw1) == (18, "")


def test_the_key_is_known_without_its_markers(hw1, cells, blank):
    for cell in cells:
        cell.source = "\n".join(line for line in cell.source.splitlines() if "###" not in line)
    said = "8 of the 8 answers are word for word those of the public key"
    assert copied_from_key(cells, hw1) == [said]
    assert copied_from_key([*blank, cells[at(cells, "answer_1")]], hw1) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_notebook_is_read_in_any_editors_encoding(encoding):
    notebook = {"cells": [{"cell_type": "code", "source": ["x = 1\n", "# å"], "metadata": None}]}
    (cell,) = read_cells(json.dumps(notebook, ensure_ascii=False).encode(encoding))
    assert cell.source.startswith("x = 1\n# ")


@pytest.mark.parametrize("content", [b"", b"[1]", b'{"cells": [1]}', b'{"cells": [{}]}', b"\xff"])
def test_what_is_no_notebook_has_no_cells(content):
    assert read_cells(content) == []
