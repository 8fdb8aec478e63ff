"""One coarse build of the whole site for the slow tests, and a browser without a network.

Set SITE to the folder of a finished build, to test that one instead.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.chromium import browser as browser
from tools import browser as driver
from tools.site import ROOT

LONGEST_BUILD = 3600  # seconds; only a failure waits this long


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The workers of pytest-xdist share it: the first to ask builds it, and the others wait."""
    if "SITE" in os.environ:
        return Path(os.environ["SITE"]).resolve()
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent
    folder, outcome = shared / "site", shared / "site.log"
    try:
        (shared / "site.claimed").mkdir()
    except FileExistsError:
        deadline = time.monotonic() + LONGEST_BUILD
        while not outcome.exists() and time.monotonic() < deadline:
            time.sleep(0.5)
    else:
        command = [sys.executable, "-m", "tools.site", folder, "--coarse"]
        with open(shared / "site.unfinished", "wb") as log:
            subprocess.run(command, cwd=ROOT, stdout=log, stderr=log)
        Path(log.name).rename(outcome)
    printed = outcome.read_text(encoding="utf-8", errors="replace")
    assert "\nOpen file://" in printed, printed
    return folder


@pytest.fixture
def visit(browser, site):
    """Opens a page from its file. A script's error, or a request that fails, fails the test."""
    contexts, faults = [], []

    def visit(address, width=1280, before=None, **options):
        window = {"width": width, "height": 800}
        contexts.append(browser.new_context(viewport=window, offline=True, **options))
        contexts[-1].set_default_timeout(driver.PATIENCE * 1000)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("requestfailed", note_failure)
        if before:
            before(page)
        page.goto(f"{site.as_uri()}/{address}")
        page.wait_for_function("!window.MathJax || document.body.classList.contains('typeset')")
        return page

    def note_failure(request):
        if request.failure != "net::ERR_ABORTED":  # as when the reader leaves the page
            faults.append(f"{request.url}: {request.failure}")

    visit.faults = faults
    yield visit
    for context in contexts:
        context.close()
    assert not faults
