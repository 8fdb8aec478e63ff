"""Every page on a phone and with axe-core; the keyboard; and a static host."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.site.other_browsers import hosted
from tests.site.reader import go
from tools import browser as driver
from tools.site import ROOT

pytestmark = pytest.mark.slow

SOURCES = [*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("docs/*.md"), *ROOT.glob("[RC]*.md")]
PAGES = [
    *["index.html", "practice.html", "search.html?q=weibull"],
    *["review.html", "exam.html", "formulas.html", "jupyter.html"],
    *sorted(path.relative_to(ROOT).with_suffix(".html").as_posix() for path in SOURCES),
]
LESSON = "notebooks/06_log_location_scale.html"


def unfolded(page):
    """With every explorer loaded, every fold open and every answer judged."""
    for figure in page.locator(".explorer").all():
        figure.scroll_into_view_if_needed()
        figure.locator(".reset:enabled").wait_for()
    page.wait_for_function("!document.querySelector('#problem:empty')")
    page.wait_for_function("!document.querySelector('.math:not(:has(mjx-container))')")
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
    assert page.locator("mjx-merror, mjx-mtext[style]").count() == 0
    assert violations(page) == {}
    assert all(url.startswith(("file:", "data:")) for url in asked)


@pytest.mark.parametrize("address", ["index.html", LESSON])
def test_a_page_passes_axe_on_a_laptop(address, visit):
    assert violations(unfolded(visit(address))) == {}


def test_an_exam_and_a_question_on_the_review_list_fit_a_phone_and_pass_axe(visit):
    page = visit("exam.html", 390)
    page.on("dialog", lambda dialog: dialog.accept())
    for name in ("Start a new exam", "Hand in"):
        page.get_by_role("button", name=name).click()
        page.locator("#paper form").first.wait_for()
    assert violations(unfolded(page)) == {}
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    go(page, "review.html").get_by_role("button", name="Try again").first.click()
    page.locator(".review form").wait_for()
    assert violations(unfolded(page)) == {}
    assert page.evaluate("document.documentElement.scrollWidth") == 390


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
    tab_to('#contents a[href^="notebooks/"]')
    with page.expect_navigation():
        page.keyboard.press("Enter")
    page.locator(".reset:enabled").first.wait_for()
    tab_to("[type=range]")
    page.keyboard.press("ArrowLeft")
    assert float(page.locator(":focus").get_attribute("aria-valuetext")) < 10
    tab_to('[data-key="0.1"] input')
    page.keyboard.type("1100\n")
    assert page.locator("[data-verdict=right]").count() == 1


def test_practice_leads_to_the_formula_sheet(visit):
    page = visit("practice.html")
    with page.expect_popup() as opened:
        page.locator("main").get_by_role("link", name="the formula sheet").click()
    opened.value.get_by_role("row").filter(has_text="Reliability").first.wait_for()


def test_the_site_works_from_a_folder_of_a_static_host(site, browser):
    answers = []
    with hosted(site) as top, browser.new_page() as page:
        page.set_default_timeout(driver.PATIENCE * 1000)
        page.on("response", lambda response: answers.append((response.url, response.status)))
        page.goto(top)
        page.get_by_role("button", name="Jump to maximum").click()
        assert page.get_by_role("slider").get_attribute("aria-valuetext") == "4.6"
        page.goto(top + LESSON)
        page.locator("body.typeset").wait_for()
        unfolded(page)
    assert all(url.startswith(top) and status in (200, 304) for url, status in answers)
