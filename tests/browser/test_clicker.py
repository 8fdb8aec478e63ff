"""The lecture hall with a clicker and a keyboard: moves, controls, slides, and a lost server."""

import os
import signal
from contextlib import ExitStack

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

import lifetime_teach as lt
from lifetime_teach.explore.engine.readout import phrases
from tools import browser as driver

pytestmark = pytest.mark.slow

WAIT = {"timeout": driver.PATIENCE * 1000}
FULL_HD = {"width": 1920, "height": 1080}
QUESTION = "### Rats\n\n**Predict.** Which?\n\n- **A.** This\n- **B.** That\n\n**Move.** Drag γ."
ANSWER = "- **A.** Not this.\n- **B. Right.** That one."
DERIVATION = "### The estimate\n\n1. Write $\\ell$.\n2. Differentiate.\n3. Solve for $\\theta$."
RECORD_READOUTS = """() => {
    window.readouts = new Set();
    const front = document.querySelector(".current .lt-front");
    new MutationObserver(() => readouts.add(front.querySelector(".lt-readout span").textContent))
        .observe(front, {childList: true, subtree: true});
}"""


def text(source, *tags, slide=None):
    metadata = {"tags": list(tags), "slideshow": {"slide_type": slide or ""}}
    return new_markdown_cell(source, metadata=metadata)


def code(source, tag="explorer", **metadata):
    return new_code_cell(source, metadata={"tags": [tag], **metadata})


CELLS = [
    code("import lifetime_teach as lt, matplotlib.pyplot as plt, pandas as pd", "setup"),
    text(QUESTION, "predict"),
    text("A remark for readers at home."),
    code(
        "lt.explore.threshold_weibull()",
        stops={"γ = 122": {"gamma": 122}},
        moves=["γ = 122", {"gamma": 142.5}],
    ),
    text(ANSWER, "reveal"),
    code("lt.explore.log_location_scale()"),
    text("## Today", slide="slide"),
    text("Likelihood, and why."),
    text("Then an example.", slide="fragment"),
    text("Remember the break.", slide="notes"),
    text(QUESTION.replace("Rats", "No picture"), "predict"),
    text(ANSWER, "reveal"),
    text(DERIVATION, "derivation"),
    code("print('θ <is> 4.6')\npd.DataFrame({'time': [2.1, 3.3], 'failed': [1, 0]})"),
    code("plt.plot([1, 2], [3, 5]);"),
]


@pytest.fixture(scope="module")
def talk(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("talk")
    nbformat.write(new_notebook(cells=CELLS), folder / "talk.ipynb")
    with driver.serve([*driver.COMMAND, "present", "talk.ipynb"], folder) as address:
        yield address


def start(page, address):
    page.set_viewport_size(FULL_HD)
    page.goto(address)
    page.locator("#hall-waiting").wait_for(state="detached")
    return page.locator(".current")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        driver.wait_for_move(page)


def test_page_down_runs_a_demonstration_and_page_up_undoes_it(page, talk):
    screen = start(page, talk)
    picture, gamma = screen.locator(".lt-picture"), screen.locator(".lt-readout span").first
    expect(screen.get_by_text("Which?")).to_be_visible()
    expect(screen.get_by_text("Drag γ.")).to_be_hidden()
    expect(picture).to_be_hidden()
    press(page, "PageDown")
    expect(picture).to_be_visible()
    expect(screen.get_by_text("Drag γ.")).to_be_visible()
    expect(gamma).to_have_text("γ = 0")

    page.evaluate(RECORD_READOUTS)
    press(page, "PageDown")
    expect(gamma).to_have_text("γ = 122")
    passed = [float(readout.split("=")[1]) for readout in page.evaluate("[...readouts]")]
    assert passed == sorted(passed) and any(0 < value < 122 for value in passed)
    press(page, "PageDown")
    expect(gamma).to_have_text("γ = 142.5")
    expect(screen.get_by_text("That one.")).to_be_hidden()
    press(page, "PageDown")
    expect(screen.get_by_text("That one.")).to_be_visible()

    press(page, "PageDown", "PageUp")
    expect(screen.get_by_text("That one.")).to_be_visible()
    press(page, "PageUp", "PageUp")
    expect(gamma).to_have_text("γ = 122")
    press(page, "PageUp", "PageUp")
    expect(picture).to_be_hidden()
    expect(gamma).to_have_text("γ = 0")


def test_every_control_works_from_the_keyboard(page, talk):
    screen = start(page, talk + "#2")
    numbers, box = screen.locator(".lt-readout"), screen.locator("[type=checkbox]")
    press(page, "j")
    expect(numbers).to_contain_text("σ = 0.530068", **WAIT)  # the lecture's lognormal fit
    press(page, "ArrowDown", "ArrowDown", "Home", "ArrowDown", "ArrowDown", "Enter")
    expect(numbers).to_contain_text("σ = 0.316409", **WAIT)  # and its Weibull fit
    press(page, "r")
    expect(box).to_be_checked()
    press(page, "ArrowUp", "Space")
    expect(box).not_to_be_checked()
    press(page, "m")
    expect(screen.locator(".lt-control select")).to_have_value("Lognormal")

    # A click on a slider's number does not capture the clicker, but a number can still be typed.
    readout = screen.locator(".widget-readout").first
    readout.click()
    page.keyboard.type("10.25\n")
    expect(numbers).to_contain_text("μ = 10.25", **WAIT)
    for key in (".", "b", "x"):
        readout.click()
        press(page, key, key)
        expect(readout).to_have_text("10.250")
    readout.click()
    press(page, "PageDown", ".")
    expect(page.locator("#hall-place")).to_have_text("3 / 7")


def test_slides_questions_derivations_and_plain_outputs(page, talk):
    screen = start(page, talk + "#3")

    def shown():
        return " ".join(screen.inner_text().split())

    assert shown() == "Today Likelihood, and why."
    press(page, "PageDown")
    assert shown().endswith("Then an example.")
    press(page, "PageDown")
    assert "Which?" in shown() and "That one." not in shown()
    press(page, "PageDown")
    assert "That one." in shown()
    for lines in range(4):
        press(page, "PageDown")
        expect(screen.locator("li:visible")).to_have_count(lines)

    press(page, "PageDown")
    for part in (screen.get_by_text("θ <is> 4.6"), screen.locator("td").first):
        assert part.evaluate("part => parseFloat(getComputedStyle(part).fontSize)") > 30
    expect(screen.locator("table")).to_be_in_viewport(ratio=1)
    press(page, "PageDown")
    expect(screen.locator("img")).to_be_in_viewport(ratio=1)
    assert screen.locator("img").bounding_box()["height"] > 0.7 * FULL_HD["height"]


def test_the_page_says_when_python_the_screens_or_the_server_are_gone(page, tmp_path):
    path = tmp_path / "talk.ipynb"
    nbformat.write(new_notebook(cells=[code("import os; print(os.getpid())")]), path)
    notice = page.locator("#hall-lost")
    with ExitStack() as server:
        address = server.enter_context(driver.serve([*driver.COMMAND, "present", path], tmp_path))
        kernel = int(start(page, address).inner_text())
        expect(notice).to_be_hidden()
        os.kill(kernel, getattr(signal, "SIGKILL", signal.SIGTERM))
        expect(notice).to_contain_text("Python has stopped", **WAIT)

        nbformat.write(new_notebook(cells=[text("No tags.")]), path)
        page.reload()
        page.locator("#hall-waiting").wait_for(state="detached")
        expect(page.locator(".current")).to_contain_text("has nothing to present")
        expect(notice).to_be_hidden()
    expect(notice).to_contain_text("The server is gone", **WAIT)


def test_sliders_that_open_between_their_steps_stay_there(page, tmp_path):
    cells = [code("import lifetime_teach as lt", "setup"), code("lt.explore.regression()")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "talk.ipynb")
    explorer = lt.explore.regression()
    explorer.controls["stress"].value += explorer.controls["stress"].step
    with driver.serve([*driver.COMMAND, "present", "talk.ipynb"], tmp_path) as address:
        screen = start(page, address)
        press(page, "ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight")
        # The kernel answers in order, so this readout comes after any report of a rounded value.
        expected = phrases(explorer._show, explorer.readout)
        expect(screen.locator(".lt-readout span")).to_have_text(expected, **WAIT)
