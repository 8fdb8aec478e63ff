"""JupyterLab loses nothing that a student has typed, uploaded or is working on."""

import re
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from tools import browser as driver

pytestmark = pytest.mark.slow

WAIT = {"timeout": driver.PATIENCE * 1000}
CELLS = [
    ("import lifetime_teach as lt", "setup"),
    ("own = lt.explore.your_own_data()\nown", "explorer"),
    ("problem = lt.practice(2, seed=1)", "example"),
    ("problem = lt.practice()", "practice"),
    ("print('kept:', problem.kind, problem.seed, own.data.units)", "report"),
    ("answer = ...", "answer"),
]
PANEL = "jupyterapp.shell.currentWidget"


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with driver.serve([*driver.COMMAND, "--dir", ".", *driver.LAB_OPTIONS], folder) as address:
        yield folder, address


@pytest.fixture
def lesson(page, lab, request):
    """The path of a small lesson, which is open in the page."""
    folder, address = lab
    path = folder / f"{request.node.name}.ipynb"
    cells = [new_code_cell(code, metadata={"tags": [tag]}) for code, tag in CELLS]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), path)
    driver.open_notebook(page, re.sub(r"\w+\.ipynb\?", f"{path.name}?reset&", address))
    return path


def cell(page, index):
    return page.locator(".jp-Notebook:visible .jp-Cell").nth(index)


def run(page, index):
    page.evaluate(f"{PANEL}.content.activeCellIndex = {index}")
    page.evaluate("jupyterapp.commands.execute('notebook:run-cell')")


def start_and_report(page):
    page.get_by_role("button", name="Start the sliders").click()
    expect(page.locator(".lt-start button")).to_be_enabled(**WAIT)
    return cell(page, 4).locator(".jp-OutputArea-output").inner_text().split()[1:]


def test_an_answer_is_on_the_disk_without_being_saved_by_hand(page, lesson):
    # JupyterLab's own autosave is put off, so only ours can pass this test.
    page.evaluate("""() => {
        const later = setTimeout;
        window.setTimeout = (action, ms, ...rest) => !(ms >= 5000) && later(action, ms, ...rest);
    }""")
    for answer in ("4.6", "12.83"):
        cell(page, 5).locator(".cm-content").fill(f"answer = {answer}")
        deadline = time.monotonic() + driver.PATIENCE
        while f"answer = {answer}" not in lesson.read_text(encoding="utf-8"):
            assert time.monotonic() < deadline
            page.wait_for_timeout(100)
    page.evaluate(f"Promise.all([{PANEL}.context.save(), {PANEL}.context.save()])")
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def test_the_button_keeps_the_table_and_the_problem(page, lesson):
    kind, seed, units = start_and_report(page)
    assert units == "19"
    table = {"name": "mine.csv", "mimeType": "text/csv", "buffer": b"time,failed\n3,1\n5,1\n9,0\n"}
    with page.expect_file_chooser() as chooser:
        page.locator(".widget-upload").click()
    chooser.value.set_files(table)
    expect(cell(page, 1)).to_contain_text("mine.csv", **WAIT)
    assert start_and_report(page) == [kind, seed, "3"]

    page.evaluate(f"{PANEL}.sessionContext.restartKernel()")
    notice = "getComputedStyle(document.querySelector('.lt-explorer'), '::before').content"
    page.wait_for_function(f"{notice}.includes('Python was restarted')")
    run(page, 1)
    expect(cell(page, 1)).to_contain_text("NameError", **WAIT)
    page.get_by_role("button", name="Run all cells", exact=True).click()
    expect(cell(page, 4)).to_contain_text(f"kept: {kind} {seed} 19", **WAIT)

    run(page, 3)  # By hand, the cell gives a new problem, and that one is then kept.
    again = start_and_report(page)
    assert again[:2] != [kind, seed]
    expect(cell(page, 3)).to_contain_text(f"seed={again[1]}")
    expect(cell(page, 3).locator(".cm-content")).to_have_text("problem = lt.practice()")
