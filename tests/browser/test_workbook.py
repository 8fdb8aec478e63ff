"""What a student does first: start the workbook, run the lesson, and drag θ."""

import sys

import pytest
from playwright.sync_api import expect

from lifetime_teach.classroom.workbook import FOLDER_NAME, copy_workbook, lessons
from tools import browser as driver

WAIT = {"timeout": driver.PATIENCE * 1000}
TROUBLE = '[data-mime-type="application/vnd.jupyter.stderr"], .lt-error, mjx-merror'


def run_and_drag(page, address):
    driver.open_notebook(page, address)
    # Before the first run, and untrusted, the lesson shows its stills.
    expect(page.locator(".jp-OutputArea-output img").first).to_be_visible(**WAIT)
    expect(page.locator(".jp-OutputArea-output", has_text="model not found")).to_have_count(0)

    driver.run_all(page)
    explorer = page.locator(".lt-explorer").first
    picture, readout = explorer.locator(".lt-figure"), explorer.locator(".lt-readout").first
    expect(explorer.locator(".lt-main")).to_contain_text("θ", **WAIT)
    explorer.evaluate("element => element.scrollIntoView({block: 'center'})")
    pictures = []
    for fraction in (0.1, 0.8):
        numbers = readout.text_content()
        driver.drag(page, explorer.locator(".lt-main"), fraction)
        expect(readout).not_to_have_text(numbers, **WAIT)
        driver.wait_for_kernel(page)
        pictures.append(picture.locator(".lt-picture").screenshot())
    assert pictures[0] != pictures[1]
    assert page.locator(TROUBLE).all_inner_texts() == []


@pytest.fixture
def stray_kernel(tmp_path):
    """An environment in which another installation has left a kernel called python3."""
    folder = tmp_path / "stray" / "kernels" / "python3"
    folder.mkdir(parents=True)
    (folder / "kernel.json").write_text('{"argv": ["no-such-python"], "display_name": "Stray"}')
    return {"JUPYTER_PATH": str(tmp_path / "stray")}


def test_lifetime_teach_opens_the_first_lesson_and_theta_moves(page, tmp_path, stray_kernel):
    command = [*driver.COMMAND, *driver.LAB_OPTIONS]
    with driver.serve(command, tmp_path, environment=stray_kernel) as address:
        assert page.request.get(address.split("/lab")[0] + "/api/contents").status == 403
        run_and_drag(page, address)
        assert page.evaluate("jupyterapp.shell.currentWidget.context.path") == lessons()[0].name
    assert (tmp_path / FOLDER_NAME / lessons()[-1].name).is_file()


def test_theta_moves_in_notebook_7(page, tmp_path):
    copy_workbook(tmp_path)
    command = [
        *(sys.executable, "-m", "notebook", "--allow-root"),
        "--JupyterNotebookApp.expose_app_in_browser=True",
        f"--JupyterNotebookApp.default_url=/notebooks/{lessons()[0].name}",
    ]
    with driver.serve(command, tmp_path) as address:
        run_and_drag(page, address)
