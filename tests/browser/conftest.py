"""Fixtures for the tests in a real browser."""

import pytest

from tests.chromium import browser as browser
from tools import browser as driver


@pytest.fixture
def page(browser):
    """A new window, 1280 pixels wide."""
    context = browser.new_context(viewport={"width": 1280, "height": 900})
    context.set_default_timeout(driver.PATIENCE * 1000)
    yield context.new_page()
    context.close()
