"""A real browser. Without Chromium these tests are skipped, except in CI, where they fail."""

import os

import pytest

from tools import browser as driver


@pytest.fixture(scope="module")
def browser():
    if driver.find_chromium() is None:
        reason = "Chromium was not found: install it or Chrome, or set CHROMIUM to its path."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium() as chromium:
        yield chromium
