"""The site: the time to build it, its size, and a move painted there and in JupyterLab.

    python -m benchmarks.site [DIR]

Without DIR it times a full build on two cores. With DIR it measures that earlier build. Each
explorer's key presses alternate between the site and JupyterLab, so that both meet the same load.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Locator, Page

from tools.site import ROOT
from tools.site.explorers.cells import explorer_cells

from . import sliders

PRESSES = 10
LESSONS = sorted(ROOT.glob("notebooks/[0-9]*.ipynb"))
# As for JupyterLab, a picture counts as painted just after the animation frame that follows it.
WATCH = """figure => figure.addEventListener("keydown", () => {
    const pressed = performance.now();
    figure.delay = new Promise(done => new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now() - pressed)));
    }).observe(figure.querySelector(".readout"), {childList: true}));
}, true)"""


def time_build(label: str, folder: Path) -> None:
    before, began = os.times(), time.perf_counter()
    command = [sys.executable, "-m", "tools.site", folder, "--workers=2"]
    subprocess.run(command, cwd=ROOT, check=True)
    after, elapsed = os.times(), time.perf_counter() - began
    used = after.children_user + after.children_system
    used -= before.children_user + before.children_system
    print(f"{label}: {elapsed:.0f} s, with {used:.0f} s of processor time.", flush=True)


def open_lesson(page: Page, address: str) -> float:
    """Megabytes that the page loads apart from its explorers, with every picture counted."""
    asked = set()

    def note(request) -> None:
        asked.add(Path(url2pathname(urlsplit(request.url).path)))

    page.on("request", note)
    page.goto(address)
    page.wait_for_function("!window.MathJax || document.body.classList.contains('typeset')")
    page.evaluate("""Promise.all(all(".picture img").map(
        picture => Object.assign(picture, {loading: "eager"}).decode()))""")
    page.remove_listener("request", note)
    return sum(file.stat().st_size for file in asked if file.parts[-3] != "explorers") / 1e6


def press(figure: Locator, key: str) -> float:
    figure.locator("[type=range]").first.focus()
    figure.page.wait_for_timeout(150)
    figure.page.keyboard.press(key)
    return figure.evaluate("figure => figure.delay")


def compare(figure: Locator, in_jupyter: Locator) -> tuple[float, float]:
    """The median milliseconds from a key press to the picture, on the site and in JupyterLab."""
    figure.scroll_into_view_if_needed()
    figure.locator(".reset:enabled").wait_for()
    figure.evaluate(WATCH)
    keys = ["ArrowRight", "ArrowLeft"]
    if int(figure.locator("[type=range]").first.input_value()) > 500:
        keys.reverse()
    pairs = []
    for count in range(PRESSES):
        pairs.append((press(figure, keys[count % 2]), sliders.press(in_jupyter, keys[count % 2])))
        sliders.settle(in_jupyter)
    site, jupyter = map(statistics.median, zip(*pairs, strict=True))
    return site, jupyter


def measure(folder: Path) -> None:
    size = sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())
    print(f"The whole site: {size / 1e6:.1f} MB (target 60).")
    print(f"{'explorer':28}{'site, ms':>9}{'JupyterLab':>12}{'ratio':>7}")
    loads, ratios = {}, {}
    with sliders.notebook_of([""]) as lab:
        page = lab.context.browser.new_page(viewport=lab.viewport_size)
        for lesson in LESSONS:
            address = (folder / "notebooks" / f"{lesson.stem}.html").as_uri()
            loads[lesson.stem] = open_lesson(page, address)
            figures = page.locator(".explorer").all()
            for cell, figure in zip(explorer_cells(lesson), figures, strict=True):
                if cell.name not in ratios:
                    in_jupyter = sliders.watched(sliders.run_cell(lab, 0, cell.code))
                    site, jupyter = compare(figure, in_jupyter)
                    ratios[cell.name] = site / jupyter
                    print(
                        f"{cell.name:28}{site:9.0f}{jupyter:12.0f}{site / jupyter:7.2f}", flush=True
                    )
    median, worst = statistics.median(ratios.values()), max(ratios.values())
    print(f"Median ratio {median:.2f}, worst {worst:.2f} (target 1).")
    heaviest = max(loads, key=loads.__getitem__)
    print(f"Before its explorers, {heaviest} loads most: {loads[heaviest]:.2f} MB (target 2).")


def main(arguments: list[str]) -> None:
    if arguments:
        measure(Path(arguments[0]).resolve())
        return
    with tempfile.TemporaryDirectory() as folder:
        time_build("A full build (target 600 s)", Path(folder))
        time_build("A rebuild with nothing changed", Path(folder))
        measure(Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
