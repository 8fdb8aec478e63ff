"""The checks on lessons can fail: we store a small lesson, spoil it, and see them object."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from tools import hygiene, stored
from tools.comparing import essence

ROOT = Path(__file__).parents[2]
SETUP = "import lifetime_teach as lt\nfit = lt.fit(lt.datasets.seven_components(), 'exponential')"

TIME = "*Main path: about 10 minutes, with its exercises.*"
PREDICT = "## The top\n\n**Predict.** Where?\n\n- **A.** Here\n- **B.** There\n\n**Move.** Drag."
REVEAL = """<details><summary><b>What you saw</b></summary>

- **A. Right.** It is here.
- **B.** It looks so.

The top.

</details>"""


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    cells = [
        new_markdown_cell(f"# A lesson\n[Down](#The-top), to $a[i](t)$.\n\n{TIME}"),
        new_code_cell(SETUP, metadata={"tags": ["setup"]}),
        new_code_cell("open('saved', 'w').close()\nprint(round(fit.loglik, 3))"),
        new_code_cell("fit"),
        new_code_cell("fit.estimates()"),
        new_markdown_cell(PREDICT, metadata={"tags": ["predict"]}),
        new_code_cell("lt.explore.exponential_likelihood()", metadata={"tags": ["explorer"]}),
        new_markdown_cell(REVEAL, metadata={"tags": ["reveal"]}),
    ]
    path = tmp_path_factory.mktemp("lesson") / "00_lesson.ipynb"
    nbformat.write(new_notebook(cells=cells), path)
    stored.refresh(path)
    return path


def test_a_refreshed_lesson_keeps_the_rules_and_a_second_refresh_changes_nothing(lesson):
    first = lesson.read_bytes()
    stored.refresh(lesson)
    assert lesson.read_bytes() == first
    assert hygiene.faults(lesson) == []
    assert list(lesson.parent.iterdir()) == [lesson]


def test_a_lesson_that_raises_is_left_as_it_was(tmp_path):
    path = tmp_path / "broken.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell("1 / 0")]), path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        stored.refresh(path)
    assert path.read_bytes() == before


def with_last_digit_changed(text):
    number = re.search(r"\d\.\d{2,6}(?!\d)", text)
    return text[: number.end() - 1] + str((int(number[0][-1]) + 1) % 10) + text[number.end() :]


@pytest.mark.slow
def test_nbval_fails_on_a_changed_last_digit_and_only_there(lesson, tmp_path):
    notebook = stored.read(lesson)
    printed, report, table, explorer = (notebook.cells[i].outputs[0] for i in (2, 3, 4, 6))
    printed.text = with_last_digit_changed(printed.text)
    for output, kind in ((report, "text/html"), (table, "text/html"), (explorer, "text/plain")):
        output.data[kind] = with_last_digit_changed(output.data[kind])
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    (tmp_path / "same.ipynb").write_bytes(lesson.read_bytes())

    options = ["-c", ROOT / "pyproject.toml", "--rootdir", tmp_path, "-p", "tools.comparing"]
    command = [sys.executable, "-m", "pytest", *options, "-v", "--color=no", tmp_path]
    said = subprocess.run(command, cwd=ROOT, capture_output=True).stdout.decode(errors="replace")
    assert re.findall(r"::Cell \d (PASSED|FAILED)", said) == [
        *["PASSED", "FAILED", "FAILED", "FAILED", "FAILED"],
        *["PASSED"] * 5,
    ], said
    failures = said.split("short test summary")[0]  # in CI the summary repeats them
    assert failures.count("Cell outputs differ") == 4
    assert not (tmp_path / "saved").exists()


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("4.6000000000000005", "4.599999999999999", True),
        ("[ 1.2e-15 -3.0e-16]", "[0. 0.]", True),
        ("a  1\ndtype: object", "a 1\ndtype: str", True),
        ('<td style="text-align: right">1.5</td>', "<td>1.5</td>", True),
        ("0.530068", "0.530069", False),
        ("3.1e-07", "3.2e-07", False),
        ("-12.63", "12.63", False),
        ("5 failures", "6 failures", False),
        ("t < 4.6, p > 0.05", "t < 4.7, p > 0.05", False),
        ("True", "False", False),
    ],
)
def test_what_counts_as_the_same_output(one, other, same):
    assert (essence(one) == essence(other)) is same


def text(source):
    return lambda cells: cells.append(new_markdown_cell(source))


def output(kind, **fields):
    return lambda cells: cells[2].outputs.append(new_output(kind, **fields))


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (output("stream", name="stderr", text="overflow"), "an error or a warning"),
        (output("stream", text="Saved\n/home/kari/fit.csv"), "from one machine"),
        (output("stream", text=r"C:\Users\kari\fit.csv"), "from one machine"),
        (output("display_data", data={stored.WIDGET_VIEW: {}}), "model not found"),
        (output("display_data", data={"image/png": ""}), "no description"),
        (lambda cells: cells[6].outputs.clear(), "needs one still"),
        (lambda cells: cells.pop(), "three cells in a row"),
        (lambda cells: cells[5].update(source="## The top"), "a prediction needs a heading"),
        (lambda cells: cells[0].update(source="# A lesson"), "must state its time"),
        (lambda cells: cells[1].metadata.clear(), "not tagged setup"),
        (lambda cells: cells[2].update(execution_count=9), "not run once each"),
        (lambda cells: cells[2].metadata.update(tags=["nbval-skip"]), "hides"),
        (text("[Next](01_next.ipynb)"), "leads to no file"),
        (text("[Up](#the-top)"), "leads to no heading"),
        (text("[Folder](..)"), "in a student's copy"),
        (text("![](https://example.org/a.png)"), "no description"),
    ],
)
def test_a_broken_rule_is_named(lesson, tmp_path, spoil, fault):
    notebook = stored.read(lesson)
    spoil(notebook.cells)
    nbformat.write(notebook, tmp_path / lesson.name)
    assert fault in "\n".join(hygiene.faults(tmp_path / lesson.name))
