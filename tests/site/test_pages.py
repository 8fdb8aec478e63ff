"""Every page on a phone and with axe-core; the keyboard, the search, a host, and Firefox."""

import math
import os
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from tools import browser as driver
from tools.site import ROOT

pytestmark = pytest.mark.slow

SOURCES = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("docs/*.md"), *ROOT.glob("[RC]*.md")]
PAGES = [
    *["index.html", "practice.html", "search.html?q=weibull"],
    *sorted(path.relative_to(ROOT).with_suffix(".html").as_posix() for path in SOURCES),
]
LESSON = "notebooks/06_log_location_scale.html"


def unfolded(page):
    """With every explorer loaded, every fold open and every answer judged."""
    for figure in page.locator(".explorer").all():
        figure.scroll_into_view_if_needed()
        figure.locator(".reset:enabled").wait_for()
    page.wait_for_function("!document.querySelector('#problem:empty')")
    page.evaluate("""() => {
        for (const fold of all("details")) fold.open = true;
        for (const form of all(".answer")) form.requestSubmit();
        markScrollers();
    }""")
    return page


def violations(page):
    options = {"resultTypes": ["violations"], "preload": False}  # it may not fetch from a file
    found = Axe().run(page, options=options).response["violations"]
    return {rule["id"]: [node["html"][:200] for node in rule["nodes"][:3]] for rule in found}


@pytest.mark.parametrize("address", PAGES)
def test_a_page_is_light_fits_a_phone_and_passes_axe(address, visit):
    asked = set()
    page = visit(address, 390, lambda page: page.on("request", lambda r: asked.add(r.url)))
    files = [Path(url2pathname(urlsplit(url).path)) for url in asked if url.startswith("file:")]
    assert sum(file.stat().st_size for file in files if "explorers" not in file.parts) < 2e6
    unfolded(page)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style]").count() == 0
    assert violations(page) == {}
    assert all(url.startswith(("file:", "data:")) for url in asked)


@pytest.mark.parametrize("address", ["index.html", LESSON])
def test_a_page_passes_axe_on_a_laptop(address, visit):
    assert violations(unfolded(visit(address))) == {}


def test_an_explorer_loads_only_when_it_comes_near(visit):
    asked = []
    page = visit(LESSON, before=lambda page: page.on("request", lambda r: asked.append(r.url)))
    assert not [url for url in asked if "/explorers/" in url and url.endswith(".js")]
    unfolded(page)
    assert [url for url in asked if "/explorers/" in url and url.endswith(".js")]


def test_the_keyboard_alone_gets_from_the_front_page_to_a_right_answer(visit):
    page = visit("index.html", 390)

    def tab_to(selector):
        for _ in range(100):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"The Tab key does not reach {selector}")

    tab_to("#menu")
    page.keyboard.press("Enter")
    tab_to("#contents a")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.locator(".reset:enabled").first.wait_for()
    tab_to("[type=range]")
    page.keyboard.press("ArrowLeft")
    assert float(page.locator(":focus").get_attribute("aria-valuetext")) < 10
    tab_to('[data-key="0.1"] input')
    page.keyboard.type("1100\n")
    assert page.locator("[data-verdict=right]").count() == 1


def test_the_search_leads_to_a_section(visit):
    page = visit("search.html")
    page.get_by_role("searchbox").fill("Left TRUNCATION")
    with page.expect_navigation():
        page.locator("#results a").first.click()
    assert "11_truncation.html" in page.url
    page.go_back()
    page.locator("#results mark", has_text="left truncation").first.wait_for()


def test_the_site_works_from_a_folder_of_a_static_host(site, browser):
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        top, answers = f"http://127.0.0.1:{server.server_port}/{site.name}/", []
        page.set_default_timeout(driver.PATIENCE * 1000)
        page.on("response", lambda response: answers.append((response.url, response.status)))
        try:
            page.goto(top)
            page.get_by_role("button", name="Jump to maximum").click()
            assert page.get_by_role("slider").get_attribute("aria-valuetext") == "4.6"
            page.goto(top + LESSON)
            page.locator("body.typeset").wait_for()
            unfolded(page)
        finally:
            server.shutdown()
    assert all(url.startswith(top) and status in (200, 304) for url, status in answers)


def test_sliders_formulas_and_boxes_work_in_firefox(site):
    if driver.find_firefox() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Firefox or geckodriver is missing.")
    with driver.firefox() as firefox:
        firefox.implicitly_wait(driver.PATIENCE)
        find = partial(firefox.find_element, By.CSS_SELECTOR)
        firefox.get((site / "index.html").as_uri())
        find(".jump:enabled").click()
        assert "−12.630" in find(".readout").text  # −5 ln 4.6 − 5
        find("[type=range]").send_keys(Keys.HOME)
        lowest = float(find("[type=range]").get_attribute("aria-valuetext"))
        assert -5 * math.log(lowest) - 23 / lowest < -12.63 - 10
        curve = find(".right .handle:last-child")
        firefox.execute_script("arguments[0].scrollIntoView({block: 'center'})", curve)
        ActionChains(firefox).drag_and_drop_by_offset(curve, curve.size["width"] // 2, 0).perform()
        assert float(find("[type=range]").get_attribute("aria-valuetext")) > 20

        firefox.get((site / "notebooks" / "00_start.html").as_uri())
        assert find(".typeset mjx-container").size["width"] > 0
        find('[data-key="0.1"] input').send_keys("1100", Keys.ENTER)
        assert find("[data-verdict]").text.startswith("✓ Right.")
