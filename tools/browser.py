"""Real Jupyter servers and a real browser, for the tests, the benchmarks and the animation."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Locator, Page, sync_playwright
from selenium import webdriver

PATIENCE = 180  # seconds; only a failure waits this long
COMMAND = (sys.executable, "-m", "lifetime_teach")
# Lets a script in the page give commands to JupyterLab, and keeps the server off the network.
LAB_OPTIONS = (
    "--allow-root",
    "--LabApp.expose_app_in_browser=True",
    "--LabApp.extension_manager=readonly",
)
SETTINGS: dict[str, dict[str, object]] = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},  # draws cells that are out of view
}
# On Windows and macOS it is not on the PATH.
_USUAL_PLACES_OF_CHROME = (
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
_KERNEL = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"


def find_chromium() -> str | None:
    """The browser that CHROMIUM names, one on the PATH, or the one that Playwright installed."""
    if "CHROMIUM" in os.environ:
        return shutil.which(os.environ["CHROMIUM"])
    for name in ("google-chrome", "chromium", "chromium-browser", "chrome"):
        if found := shutil.which(name):
            return found
    for place in _USUAL_PLACES_OF_CHROME:
        if found := shutil.which(place):
            return found
    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


@contextmanager
def chromium() -> Iterator[Browser]:
    executable = find_chromium()
    if executable is None:
        raise FileNotFoundError("Chromium was not found. Install it, or set CHROMIUM to its path.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


def find_firefox() -> tuple[str, str] | None:
    """Firefox and its geckodriver, from the PATH."""
    browser = shutil.which("firefox-esr") or shutil.which("firefox")
    geckodriver = shutil.which("geckodriver")
    return (browser, geckodriver) if browser and geckodriver else None


@contextmanager
def firefox() -> Iterator[webdriver.Firefox]:
    """Firefox under Selenium. Playwright can drive only a build of its own."""
    found = find_firefox()
    if found is None:
        raise FileNotFoundError("Firefox and geckodriver must both be on the PATH.")
    options = webdriver.FirefoxOptions()
    options.binary_location, geckodriver = found
    options.add_argument("-headless")
    with webdriver.Firefox(options, webdriver.FirefoxService(geckodriver)) as browser:
        yield browser


@contextmanager
def serve(
    command: Sequence[str],
    folder: Path,
    *,
    theme: str = "JupyterLab Light",
    environment: Mapping[str, str] | None = None,
    as_new_user: bool = False,
    terminal: Path | None = None,
) -> Iterator[str]:
    """Start a server in `folder` on a free port, and give the address that it prints.

    It sees none of the user's Jupyter settings, and changes none. It has those in SETTINGS and
    the theme, or none at all `as_new_user`. What it prints goes to the file `terminal`.
    """
    settings = {} if as_new_user else {**SETTINGS, "apputils-extension/themes": {"theme": theme}}
    with (
        tempfile.TemporaryDirectory() as scratch,
        open(terminal or Path(scratch, "log"), "wb") as log,
    ):
        server = subprocess.Popen(
            [*command, "--no-browser", f"--port={free_port()}"],
            cwd=folder,
            env={**os.environ, **_own_settings(Path(scratch), settings), **(environment or {})},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
        try:
            yield _wait_for_address(server, Path(log.name))
        finally:
            server.terminate()
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()


def open_notebook(page: Page, address: str) -> None:
    """Go to a notebook in JupyterLab or Notebook 7, and wait until its kernel is ready."""
    page.set_default_timeout(PATIENCE * 1000)
    page.goto(address)
    # Not its status: that can stay "unknown" until the kernel is next asked something.
    page.wait_for_function(f"{_KERNEL}?.connectionStatus === 'connected'")
    wait_for_kernel(page)


def run_all(page: Page) -> None:
    """Choose "Run All Cells", and wait for the last."""
    _await(page, "jupyterapp.commands.execute('notebook:run-all-cells')")


def wait_for_kernel(page: Page) -> None:
    """Wait until the kernel has answered all that was sent to it, and the page shows it."""
    for _ in range(2):  # A widget holds one change back until the one before is answered.
        _await(page, f"{_KERNEL}.requestExecute({{code: '', silent: true}}).done")
        _await(page, "new Promise(requestAnimationFrame)")


def wait_for_move(page: Page) -> None:
    """In the lecture hall, wait until the move that was asked for has been played to its end."""
    page.wait_for_function("""() => {
        const player = document.querySelector(".current .hall-player");
        const reached = player?.querySelector("[data-reached]")?.dataset.reached;
        return !player || reached === player.querySelector("input").value;
    }""")


def _await(page: Page, promise: str) -> None:
    # Playwright itself would wait for ever.
    late = f"new Promise((_, fail) => setTimeout(fail, {PATIENCE * 1000}, 'No answer in time'))"
    page.evaluate(f"async () => {{ await Promise.race([{promise}, {late}]) }}")


def drag(page: Page, slider: Locator, fraction: float) -> None:
    """Drag a slider's handle with the mouse, to this fraction of its track."""
    _, y = grab(page, slider)
    page.mouse.move(along(slider, fraction), y, steps=8)
    page.mouse.up()


def grab(page: Page, slider: Locator) -> tuple[float, float]:
    """Press the mouse on a slider's handle (of ipywidgets 8 or 7), and say where that is."""
    handle = slider.locator(".noUi-handle, .ui-slider-handle").first
    handle.hover()
    page.mouse.down()
    box = handle.bounding_box()
    assert box is not None
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def along(slider: Locator, fraction: float) -> float:
    """The x coordinate at this fraction of a slider's track."""
    track = slider.locator(".noUi-base, .ui-slider").first.bounding_box()
    assert track is not None
    return track["x"] + fraction * track["width"]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _own_settings(scratch: Path, settings: Mapping[str, object]) -> dict[str, str]:
    for name, values in settings.items():
        path = scratch / "JUPYTERLAB_SETTINGS_DIR" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    names = ["JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR", "JUPYTER_CONFIG_DIR"]
    return {name: str(scratch / name) for name in [*names, "JUPYTER_DATA_DIR", "IPYTHONDIR"]}


def _wait_for_address(server: subprocess.Popen[bytes], log: Path) -> str:
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        printed = log.read_text(errors="replace")
        if found := re.search(
            r"http://(?:localhost|127\.0\.0\.1):(\d+)/\S*token=\w+(?=\s)", printed
        ):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", int(found[1]))) == 0:
                    return found[0]
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
