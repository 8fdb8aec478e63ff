"""What only a real front end can show of the engine. μ̂ and σ̂ are those of lecture 3."""

import sys

import nbformat
import pytest
from playwright.sync_api import expect

from tools import browser as driver

pytestmark = pytest.mark.slow

WAIT = driver.PATIENCE * 1000


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


def test_exact_jump_arrow_keys_and_a_saved_notebook(page, tmp_path):
    cell = nbformat.v4.new_code_cell("import lifetime_teach as lt\nlt.explore.log_location_scale()")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=[cell], metadata=kernel), tmp_path / "a.ipynb")
    with driver.serve([sys.executable, "-m", "jupyterlab", *driver.LAB_OPTIONS], tmp_path) as lab:
        address = lab.replace("/lab?", "/lab/tree/a.ipynb?")
        driver.open_notebook(page, address)
        driver.run_all(page)
        numbers = page.locator(".lt-readout span")

        page.get_by_role("button", name="Jump to maximum").click()
        expect(numbers.first).to_have_text("μ = 10.1448", timeout=WAIT)
        # Had the browser rounded σ to a step, its message would come before this key press.
        page.locator(".lt-main .noUi-handle, .lt-main .ui-slider-handle").press("ArrowRight")
        expect(numbers.first).to_have_text("μ = 10.15", timeout=WAIT)
        expect(numbers.nth(1)).to_have_text("σ = 0.530068")

        command(page, "docmanager:save")
        page.evaluate("() => jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
        driver.open_notebook(page, address)
        lost = page.locator(".jp-OutputArea-output", has_text="model not found")
        expect(lost).to_have_css("font-size", "0px", timeout=WAIT)
        assert "data:image/png" in lost.evaluate("e => getComputedStyle(e).backgroundImage")
        assert lost.bounding_box()["height"] > 300
