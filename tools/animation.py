"""Films the θ slider of the first lesson in JupyterLab, for the README."""

import io
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from playwright.sync_api import Locator, Page

from . import browser

STOPS = (0.2, 0.8)  # fractions of the track that the handle visits before it returns
STEP = 0.035
FRAME_MS, PAUSE_MS = 80, 700
GIF_WIDTH, MARGIN = 840, 24


def film(folder: Path) -> None:
    """Write slider.gif, and its first frame as slider.png."""
    with (
        tempfile.TemporaryDirectory() as scratch,
        browser.serve([*browser.COMMAND, *browser.LAB_OPTIONS], Path(scratch)) as address,
        browser.chromium() as chromium,
    ):
        page = chromium.new_page(viewport={"width": 1280, "height": 1000}, device_scale_factor=2)
        browser.open_notebook(page, address)
        browser.run_all(page)
        explorer = page.locator(".lt-explorer").first
        explorer.locator(".lt-moving").wait_for()
        explorer.evaluate("element => element.scrollIntoView({block: 'center'})")
        frames, durations = _drag(page, explorer)

    frames[0].quantize(256, dither=Image.Dither.NONE).save(folder / "slider.png", optimize=True)
    size = (GIF_WIDTH, round(GIF_WIDTH * frames[0].height / frames[0].width))
    small = [frame.resize(size, Image.Resampling.LANCZOS) for frame in frames]
    # With one palette for all frames, the file holds only what changes between them.
    palette = small[0].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in small)
    first.save(folder / "slider.gif", save_all=True, append_images=rest, duration=durations, loop=0)


def _drag(page: Page, explorer: Locator) -> tuple[list[Image.Image], list[int]]:
    slider = explorer.locator(".lt-main")
    x, y = browser.grab(page, slider)
    left, right = browser.along(slider, 0), browser.along(slider, 1)
    here = start = (x - left) / (right - left)
    frames, durations = [_photograph(page, explorer)], [PAUSE_MS]
    for stop in (*STOPS, start):
        for fraction in np.linspace(here, stop, 2 + int(abs(stop - here) / STEP))[1:]:
            page.mouse.move(left + fraction * (right - left), y)
            frames.append(_photograph(page, explorer))
            durations.append(FRAME_MS)
        here, durations[-1] = stop, PAUSE_MS // 2
    page.mouse.up()
    return frames, durations


def _photograph(page: Page, explorer: Locator) -> Image.Image:
    browser.wait_for_kernel(page)
    frame = Image.open(io.BytesIO(explorer.screenshot())).convert("RGB")
    return ImageOps.expand(frame, MARGIN, "white")
