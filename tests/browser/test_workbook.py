"""A student's first minute, on a small laptop and with no Jupyter settings of our tests'."""

import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from lifetime_teach.classroom.workbook import folder as workbook
from lifetime_teach.classroom.workbook.folder import FOLDER_NAME, copy_workbook
from lifetime_teach.classroom.workbook.shipped import find_lesson, lessons
from tools import browser as driver

WAIT = {"timeout": driver.PATIENCE * 1000}
TROUBLE = '[data-mime-type="application/vnd.jupyter.stderr"], .lt-error, mjx-merror'
FIRST_CELL_IN_VIEW = """[...document.querySelectorAll(".jp-Cell")]
    .find((cell) => cell.getBoundingClientRect().top > 100)"""
LAPTOP = {"width": 1366, "height": 700}
CUT_OFF_NAMES = """[...document.querySelectorAll(".jp-DirListing-itemText")]
    .filter((name) => name.scrollWidth > name.clientWidth).map((name) => name.textContent)"""


def open_lesson(page, address):
    page.set_viewport_size(LAPTOP)
    page.goto(address)
    # Before the first run, and untrusted, the lesson shows its stills.
    expect(page.locator(".jp-OutputArea-output img").first).to_be_attached(**WAIT)
    expect(page.locator(".jp-OutputArea-output", has_text="model not found")).to_have_count(0)


def start_the_sliders(page):
    page.get_by_role("button", name="Start the sliders").click()
    expect(page.locator(".lt-start button")).to_be_enabled(**WAIT)


def drag_theta(page):
    explorer = page.locator(".lt-explorer").first
    picture, readout = explorer.locator(".lt-picture"), explorer.locator(".lt-readout").first
    expect(explorer.locator(".lt-main")).to_contain_text("θ", **WAIT)
    pictures = []
    for fraction in (0.1, 0.8):
        numbers = readout.text_content()
        driver.drag(page, explorer.locator(".lt-main"), fraction)
        expect(readout).not_to_have_text(numbers, **WAIT)
        driver.wait_for_kernel(page)
        pictures.append(picture.screenshot())
    assert pictures[0] != pictures[1]
    assert page.locator(TROUBLE).all_inner_texts() == []


@pytest.fixture
def stray_kernel(tmp_path):
    """An environment in which another installation has left a kernel called python3."""
    folder = tmp_path / "stray" / "kernels" / "python3"
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text('{"argv": ["no-such-python"], "display_name": "Stray"}')
    return {"JUPYTER_PATH": str(tmp_path / "stray")}


def test_one_click_brings_a_moving_slider_to_the_first_screen(page, tmp_path, stray_kernel):
    command, terminal = [*driver.COMMAND, *driver.LAB_OPTIONS], tmp_path / "terminal"
    with driver.serve(
        command, tmp_path, environment=stray_kernel, as_new_user=True, terminal=terminal
    ) as address:
        assert page.request.get(address.split("/lab")[0] + "/api/contents").status == 403
        open_lesson(page, address)
        start_the_sliders(page)
        assert page.evaluate("jupyterapp.shell.currentWidget.context.path") == lessons()[0].name
        expect(page.locator("h1").first).to_be_in_viewport()
        expect(page.locator(".lt-main").first).to_be_in_viewport(ratio=1, **WAIT)
        expect(page.locator(".lt-picture").first).to_be_in_viewport(ratio=0.5, **WAIT)
        expect(page.locator(".Toastify__toast")).to_have_count(0)
        assert page.evaluate(CUT_OFF_NAMES) == []
        drag_theta(page)
        where, _, link, stop = terminal.read_text().splitlines()
    assert (FOLDER_NAME in where, address in link, "Ctrl+C" in stop) == (True, True, True)
    assert (tmp_path / FOLDER_NAME / lessons()[-1].name).is_file()


@pytest.mark.slow
def test_running_a_lesson_keeps_the_readers_place(page, tmp_path):
    with driver.serve([*driver.COMMAND, *driver.LAB_OPTIONS], tmp_path, as_new_user=True) as lab:
        open_lesson(page, lab.replace(lessons()[0].name, find_lesson("3").name))
        page.mouse.move(LAPTOP["width"] / 2, LAPTOP["height"] / 2)
        for _ in range(10):
            page.mouse.wheel(0, 400)
            page.wait_for_timeout(300)
        for run in (start_the_sliders, driver.run_all):
            cell = page.evaluate_handle(FIRST_CELL_IN_VIEW)
            place = cell.evaluate("cell => cell.getBoundingClientRect().top")
            run(page)
            driver.wait_for_kernel(page)
            page.wait_for_timeout(3000)  # Nothing may jump once the place is let go, either.
            now = cell.evaluate("cell => cell.getBoundingClientRect().top")
            assert now == pytest.approx(place, abs=10)
        assert page.locator(".lt-explorer").count()
        assert page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex") > 5


@pytest.mark.slow
def test_an_error_out_of_sight_is_reported_and_other_notebooks_are_left_alone(page, tmp_path):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    filler = [new_markdown_cell("A paragraph.") for _ in range(40)]
    slider = new_code_cell("pass", metadata={"tags": ["explorer"]})
    for name, cells in {"broken": [*filler, new_code_cell("1 / 0"), slider], "own": filler}.items():
        nbformat.write(new_notebook(cells=cells, metadata=kernel), tmp_path / f"{name}.ipynb")
    command = [*driver.COMMAND, "--dir", ".", *driver.LAB_OPTIONS]
    with driver.serve(command, tmp_path) as lab:
        driver.open_notebook(page, lab.replace(lessons()[0].name, "own.ipynb"))
        driver.run_all(page)
        assert page.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex") == 39
        expect(page.locator(".lt-start")).to_have_count(0)
        driver.open_notebook(page, lab.replace(lessons()[0].name, "broken.ipynb"))
        start_the_sliders(page)
        page.get_by_role("button", name="Show that cell").click()
        expect(page.get_by_text("ZeroDivisionError").first).to_be_in_viewport()


@pytest.mark.slow
def test_theta_moves_in_notebook_7(page, tmp_path):
    copy_workbook(tmp_path)
    command = [
        *(sys.executable, "-m", "notebook", "--allow-root"),
        "--JupyterNotebookApp.expose_app_in_browser=True",
        f"--JupyterNotebookApp.default_url=/notebooks/{lessons()[0].name}",
    ]
    # Installing a wheel puts our button where Jupyter finds it. A checkout may not have.
    button = {"JUPYTER_PATH": str(Path(workbook.__file__).parent / "jupyter")}
    with driver.serve(command, tmp_path, environment=button) as address:
        open_lesson(page, address)
        start_the_sliders(page)
        drag_theta(page)
