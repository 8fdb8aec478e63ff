"""Key press to picture for every explorer's main slider, in JupyterLab and Chromium.

    python -m benchmarks.sliders [NAME ...]

Each explorer's key presses alternate with those of an empty widget, a slider that changes a
one-word picture, so that both meet the same load on the machine.
"""

import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import Locator, Page

import lifetime_teach as lt
from tools import browser

PRESSES = 20
HANDLE = ".noUi-handle, .ui-slider-handle"

EMPTY_WIDGET = """
import ipywidgets
import lifetime_teach as lt
slider, picture = ipywidgets.FloatSlider(50), ipywidgets.Image(format="svg+xml", height=20)
word = '<svg xmlns="http://www.w3.org/2000/svg"><text y="15">{}</text></svg>'
slider.observe(lambda change: setattr(picture, "value", word.format(change.new).encode()), "value")
ipywidgets.HBox([slider, picture])
"""

# Notes when each new picture has been painted: just after the animation frame that follows it.
WATCH = """cell => {
    cell.painted = [];
    const paint = () => requestAnimationFrame(() => setTimeout(() => {
        cell.painted.push(performance.now());
        cell.dispatchEvent(new Event("painted"));
    }));
    const front = cell.querySelector(".lt-front");
    if (front) new MutationObserver(paint).observe(front, {childList: true, subtree: true});
    else cell.addEventListener("load", paint, true);
    cell.addEventListener("keydown", () => {
        const pressed = performance.now();
        cell.delay = new Promise(done => cell.addEventListener(
            "painted", () => done(performance.now() - pressed), {once: true}));
    }, true);
    document.addEventListener("mouseup", () => { cell.released = performance.now() }, true);
}"""


@contextmanager
def notebook_of(cells: list[str], python: str = sys.executable, **window) -> Iterator[Page]:
    """A page with these cells in a JupyterLab of its own. `window` goes to `new_page`."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in cells])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    command = [python, "-m", "jupyterlab", *browser.LAB_OPTIONS]
    with tempfile.TemporaryDirectory() as folder, browser.chromium() as chromium:
        nbformat.write(notebook, Path(folder, "sliders.ipynb"))
        with browser.serve(command, Path(folder)) as address:
            page = chromium.new_page(**{"viewport": {"width": 1280, "height": 900}} | window)
            browser.open_notebook(page, address.replace("/lab?", "/lab/tree/sliders.ipynb?"))
            yield page


def run_cell(page: Page, index: int, source: str | None = None) -> Locator:
    page.evaluate(
        """async ([index, source]) => {
            const notebook = jupyterapp.shell.currentWidget.content;
            notebook.activeCellIndex = index;
            if (source) notebook.activeCell.model.sharedModel.setSource(source);
            await jupyterapp.commands.execute("notebook:run-cell");
        }""",
        [index, source],
    )
    cell = page.locator(".jp-CodeCell").nth(index)
    if errors := cell.locator("[data-mime-type$='.stderr'], [data-mime-type$='.error']").all():
        raise RuntimeError(errors[0].inner_text())
    return cell


def watched(cell: Locator) -> Locator:
    cell.locator(HANDLE).first.wait_for()
    output = cell.locator(".jp-OutputArea-output > .jupyter-widgets").last
    output.page.wait_for_timeout(1000)
    output.evaluate(WATCH)
    return output


def press(output: Locator, key: str) -> float:
    """Milliseconds from a key press on the first slider to the next picture."""
    output.locator(HANDLE).first.focus()
    output.page.wait_for_timeout(150)  # JupyterLab has work to do when the focus changes cell
    output.page.keyboard.press(key)
    return output.evaluate("cell => cell.delay")


def settle(output: Locator) -> None:
    """Let a simulation finish, so that it does not slow the empty widget down."""
    output.locator("progress").wait_for(state="detached")


def frames_after_drag(output: Locator) -> int:
    """Pictures painted after a fast drag has ended, the last of which shows where it ended."""
    page = output.page
    slider = output.locator(".lt-main")
    _, y = browser.grab(page, slider)
    for fraction in (0.9, 0.1, 0.7):
        page.mouse.move(browser.along(slider, fraction), y, steps=30)
    page.mouse.up()
    refining = output.locator("progress").count() > 0
    page.wait_for_timeout(1000)
    late = output.evaluate("cell => cell.painted.map(t => t - cell.released).filter(t => t > 0)")
    # A simulation goes on refining its last position after a pause; those frames are meant.
    return sum(delay < 200 or not refining for delay in late)


def main(names: list[str]) -> None:
    print(f"{'explorer':28}{'ms':>6}{'empty':>7}{'ratio':>7}{'frames after a drag':>21}")
    ratios = []
    with notebook_of([EMPTY_WIDGET, ""]) as page:
        empty = watched(run_cell(page, 0))
        for name in names:
            explorer = watched(run_cell(page, 1, f"lt.explore.{name}()"))
            position = explorer.locator(HANDLE).first.bounding_box()["x"]
            keys = ["ArrowRight", "ArrowLeft"]
            if position > browser.along(explorer.locator(".lt-main"), 0.5):
                keys.reverse()
            pairs = []
            for count in range(PRESSES):
                ours = press(explorer, keys[count % 2])
                settle(explorer)
                pairs.append((ours, press(empty, keys[count % 2])))
            ours, floor = map(statistics.median, zip(*pairs, strict=True))
            ratios.append(ours / floor)
            late = frames_after_drag(explorer)
            print(f"{name:28}{ours:6.0f}{floor:7.0f}{ratios[-1]:7.2f}{late:21}", flush=True)
    print(f"Median ratio {statistics.median(ratios):.2f} (target 1.5).")
    print(f"Worst ratio {max(ratios):.2f} (target 2).")


if __name__ == "__main__":
    main(sys.argv[1:] or lt.explore.__all__)
