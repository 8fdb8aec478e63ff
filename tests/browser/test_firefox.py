"""A slider of lesson 6, moved in Firefox."""

import os

import pytest
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from lifetime_teach.classroom.workbook.shipped import find_lesson, lessons
from tools import browser as driver

pytestmark = pytest.mark.slow


@pytest.fixture
def firefox():
    if driver.find_firefox() is None:
        reason = "Firefox and geckodriver were not both found on the PATH."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.firefox() as browser:
        browser.set_window_size(1366, 900)
        yield browser


def test_a_slider_of_lesson_6_moves_the_picture(firefox, tmp_path):
    wait = WebDriverWait(firefox, driver.PATIENCE, 0.5, [StaleElementReferenceException]).until

    def find(selector):
        return wait(lambda _: firefox.find_element(By.CSS_SELECTOR, selector))

    def numbers():
        return find(".lt-readout").get_property("textContent")

    with driver.serve([*driver.COMMAND, *driver.LAB_OPTIONS], tmp_path) as address:
        firefox.get(address.replace(lessons()[0].name, find_lesson("6").name))
        wait(lambda _: not firefox.find_elements(By.ID, "jupyterlab-splash") and find(".lt-start"))
        find(".lt-start button").click()
        handle = find(".lt-main :is(.noUi-handle, .ui-slider-handle)")
        find(".lt-start button:enabled")
        # As a reader's scrolling would, the click ends the holding of their place.
        find(".jp-Notebook h1").click()
        firefox.execute_script("arguments[0].scrollIntoView({block: 'center'})", handle)
        before, picture = numbers(), find(".lt-picture").screenshot_as_png

        ActionChains(firefox).drag_and_drop_by_offset(handle, -60, 0).perform()
        wait(lambda _: numbers() != before)
        wait(lambda _: find(".lt-picture").screenshot_as_png != picture)
        assert firefox.find_elements(By.CSS_SELECTOR, ".lt-error") == []
