"""Try the workbook on Windows's Python under Wine, from a copy of the clone in .venv-wine.

python -m tools.wine                 grading, a moving slider and presenting, all through start.py
python -m tools.wine slider          only that; likewise grading or presenting
python -m tools.wine start WORDS     what `py start.py WORDS` does there

It needs Debian's wine and wine64, micromamba and Chromium. The browser runs on Linux.
"""

import csv
import os
import shutil
import signal
import subprocess
import sys
import threading
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from playwright.sync_api import Page, expect

from . import browser as driver

ROOT = Path(__file__).resolve().parents[1]
HOME = ROOT / ".venv-wine"
PYTHON = HOME / "python" / "python.exe"
CLONE = HOME / "Łucja Żak" / "lifetime teach"  # with spaces, and letters that cp1252 lacks
START = [sys.executable, "-m", "tools.wine", "start"]
SET = "hw1_exponential"
WORKSHEET = """Identifier,Full name,Status,Grade,Maximum grade,Last modified (grade)
Participant 11,Łucja Żak,Submitted for grading,,20,-
Participant 12,Åse Berg,Submitted for grading,,20,-
"""
# Only the endless cell is cut short, however slow Wine is.
CONFIG = """c.Execute.timeout_func = lambda cell: 5 if "while True" in cell.source else 600
c.Execute.startup_timeout = 600
"""


def set_up() -> None:
    """Fetch Python once, and bring the copy of the clone up to date."""
    if not PYTHON.exists():  # Python 3.12 needs calls that Wine 8 lacks.
        create = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(PYTHON.parent)]
        needs = ["--platform", "win-64", "--channel", "conda-forge", "python=3.11"]
        subprocess.run([*create, *needs], check=True)
    (HOME / "constraints.txt").write_text("rpds-py==0.18.0\n")  # So do its later versions.
    for old in CLONE.glob("*/"):
        if old.name != ".venv":
            shutil.rmtree(old)
    tracked = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    for name in filter(None, tracked.split("\0")):
        (CLONE / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, CLONE / name)


def start(words: list[str]) -> int:
    """Run start.py under Wine. When we are told to stop, it gets Ctrl+C."""
    environment = os.environ | {
        "WINEPREFIX": str(HOME / "prefix"),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree=;mshtml=",  # Microsoft's C library; no add-ons
        "WINEPATH": str(PYTHON.parent / "Library" / "bin"),
        "PIP_CONSTRAINT": str(HOME / "constraints.txt"),
        "LC_ALL": "C.UTF-8",
    }
    environment.pop("PYTHONPATH", None)
    wine = subprocess.Popen(
        ["wine", PYTHON, "start.py", *words],
        cwd=CLONE,
        env=environment,
        stdin=subprocess.PIPE,  # Python under Wine cannot start on Linux's files or terminals.
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,
    )

    def relay() -> None:
        for line in wine.stdout or ():
            print(line.decode("cp1252", errors="replace").rstrip(), flush=True)

    def interrupt(*_: object) -> None:
        with suppress(ProcessLookupError):
            os.killpg(wine.pid, signal.SIGINT)

    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, interrupt)
    output = threading.Thread(target=relay, daemon=True)
    output.start()
    status = wine.wait()
    output.join(5)  # Wine's own services hold the pipe open for a while.
    return status


def grading() -> None:
    """From Moodle's worksheet to marks, for a solved copy and for one with an endless cell."""
    course = CLONE / "course"
    (CLONE / "class.csv").write_text(WORKSHEET, encoding="utf-8")
    _start("homework", "course", "--set", "1", "--class-list", "class.csv")
    _start("homework", "course", "--set", "1", "--key")
    (course / "nbgrader_config.py").write_text(CONFIG)
    solved, other = (path.read_bytes() for path in sorted(course.glob("key/*/*.ipynb")))
    endless = other.replace(b'"exact = ', b'"while True: pass\\nexact = ')
    with zipfile.ZipFile(CLONE / "download.zip", "w") as archive:
        archive.writestr(f"Łucja Żak_11_assignsubmission_file/{SET} (2).ipynb", solved)
        archive.writestr(f"Åse Berg_12_assignsubmission_file/{SET}.ipynb", endless)
    _start("homework", "course", "--set", "1", "--grade", "download.zip")
    with (course / "marks.csv").open(encoding="utf-8-sig") as file:
        _, first, second = csv.reader(file)
    assert (first[1], second[1]) == ("20", "18"), (first, second)
    assert "ran out of time" in second[2], second
    with zipfile.ZipFile(course / "upload" / f"{SET}_moodle_feedback.zip") as archive:
        assert "✓" in archive.read(archive.namelist()[0]).decode()


def slider() -> None:
    """A student's first minute: open the workbook, start the sliders, and drag one."""
    with _page(*driver.LAB_OPTIONS) as page:
        page.get_by_role("button", name="Start the sliders").click()
        explorer = page.locator(".lt-explorer").first
        readout = explorer.locator(".lt-readout").first
        before = readout.text_content() or ""
        driver.drag(page, explorer.locator(".lt-main"), 0.8)
        expect(readout).not_to_have_text(before)


def presenting() -> None:
    """Move the first slider of lesson 3 from the keyboard."""
    with _page("present", "03") as page:
        page.locator("#hall-waiting").wait_for(state="detached")
        readout = page.locator(".current .lt-readout").first
        while not readout.is_visible():
            page.keyboard.press("PageDown")
        before = readout.text_content() or ""
        page.keyboard.press("ArrowRight")
        expect(readout).not_to_have_text(before)


def _start(*words: str) -> None:
    subprocess.run([*START, *words], cwd=ROOT, check=True)


@contextmanager
def _page(*words: str) -> Iterator[Page]:
    """A browser on what start.py serves. Ctrl+C must then stop that without a traceback."""
    _start(*words, "--help")  # installs, which takes longer than a server is given to start
    terminal = HOME / "terminal.txt"
    expect.set_options(timeout=driver.PATIENCE * 1000)
    with driver.serve([*START, *words], ROOT, terminal=terminal) as address, driver.chromium() as b:
        page = b.new_page()
        page.set_default_timeout(driver.PATIENCE * 1000)
        page.goto(address)
        try:
            yield page
        finally:
            page.screenshot(path=HOME / "last.png")
        expect(page.locator(".lt-error, .hall-error")).to_have_count(0)
    assert "Traceback" not in terminal.read_text(), terminal.read_text()


def main(words: list[str]) -> int:
    if words[:1] == ["start"]:
        if not CLONE.exists():
            set_up()
        return start(words[1:])
    checks = {check.__name__: check for check in (grading, slider, presenting)}
    if not set(words) <= checks.keys() or not all(map(shutil.which, ("wine", "micromamba"))):
        sys.exit(__doc__)
    set_up()
    for name in words or checks:
        checks[name]()
        print(f"Under Wine, {name} works.", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
