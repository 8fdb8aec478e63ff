"""The site in WebKit, which is Safari's engine, and in Firefox, with a mouse and a keyboard."""

import json
import math
import os
from functools import partial

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from lifetime_teach.classroom.checks.checking import questions_of
from tests.site import other_browsers
from tests.site.reader import text_for
from tools import browser as driver
from tools.site import ROOT

pytestmark = pytest.mark.slow

START = "notebooks/00_start.html"
LESSONS = sorted(f"notebooks/{path.stem}.html" for path in ROOT.glob("notebooks/[0-9]*.ipynb"))
OTHER_PAGES = ["index.html", "practice.html", "exam.html", "review.html", "formulas.html"]
RELEASED = ROOT / "tests/release/0.2.0/site_answers.json"
# Puts these texts into each form's boxes, sends it, and gives the verdicts.
ANSWER_ALL = """const texts = arguments[0];
return Object.fromEntries(all(".answer").map((form) => {
    texts[form.dataset.key].forEach((text, k) => (form.elements[`box${k}`].value = text));
    form.requestSubmit();
    return [form.dataset.key, all(".remark", form).map((line) => line.dataset.verdict)];
}));"""


@pytest.fixture(scope="module", params=["webkit", "firefox"])
def engine(request):
    is_webkit = request.param == "webkit"
    if not (other_browsers.has_webkit() if is_webkit else driver.find_firefox()):
        missing = "WebKitWebDriver or Xvfb" if is_webkit else "Firefox or geckodriver"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{missing} is missing.")
    with other_browsers.webkit() if is_webkit else driver.firefox() as browser:
        browser.implicitly_wait(driver.PATIENCE)
        browser.set_script_timeout(driver.PATIENCE)
        yield browser


class Reader:
    """A browser at the hosted site. Leaving a page on which a script has failed fails the test."""

    def __init__(self, browser, top):
        self.browser = browser
        self.top = top
        self.find = partial(browser.find_element, By.CSS_SELECTOR)

    def run(self, script, *arguments):
        """Firefox hides the page's constants from such a script, so it gets its own `all`."""
        start = "const all = (selector, part = document) => [...part.querySelectorAll(selector)];"
        return self.browser.execute_script(start + script, *arguments)

    def go(self, address):
        self.assert_no_faults()
        self.browser.get(self.top + address)
        self.wait("!window.MathJax || document.body.classList.contains('typeset')")

    def assert_no_faults(self):
        assert self.run("return window.faults ?? []") == [], self.browser.current_url

    def wait(self, condition):
        WebDriverWait(self.browser, driver.PATIENCE, 0.1).until(
            lambda _: self.run(f"return Boolean({condition})")
        )

    def centred(self, selector):
        found = self.find(selector)
        self.run("arguments[0].scrollIntoView({block: 'center'})", found)
        return found


@pytest.fixture
def reader(engine, site):
    with other_browsers.hosted(site) as top:  # Each has its own port, and so its own storage.
        engine.set_window_size(1280, 900)
        reader = Reader(engine, top)
        yield reader
        reader.assert_no_faults()
        engine.get("about:blank")


def test_every_lesson_fits_a_narrow_window_sets_its_formulas_and_judges_its_boxes(reader):
    is_webkit = "firefox" not in reader.browser.name
    reader.browser.set_window_size(500, 900)  # about the narrowest that a desktop browser allows
    for address in [*(LESSONS if is_webkit else LESSONS[2:3]), *OTHER_PAGES]:
        reader.go(address)
        reader.run("all('details').forEach((fold) => (fold.open = true))")
        for number in range(reader.run("return all('.explorer').length")):
            reader.run(f"all('.explorer')[{number}].scrollIntoView()")
            reader.wait(f"all('.explorer .reset')[{number}].matches(':enabled')")
        reader.wait("!document.querySelector('.math:not(:has(mjx-container))')")
        assert reader.run("return all('mjx-merror').length") == 0
        page = "document.documentElement"
        assert reader.run(f"return {page}.scrollWidth - {page}.clientWidth") == 0, address
        if address in LESSONS:
            assert_judges_its_boxes(reader)


def assert_judges_its_boxes(reader):
    keys = reader.run("return all('.answer').map((form) => form.dataset.key)")
    asked = {key: [one for one in questions_of(key) if one.table()] for key in keys}
    for verdict in ("right", "wrong"):
        texts = {key: [text_for(one, verdict == "right") for one in asked[key]] for key in keys}
        expected = {key: [verdict] * len(asked[key]) for key in keys}
        assert reader.run(ANSWER_ALL, texts) == expected


def test_a_slider_follows_a_button_a_key_and_a_drag_on_the_plot(reader):
    def theta():
        return float(reader.find("[type=range]").get_attribute("aria-valuetext"))

    reader.go("index.html")
    reader.centred(".jump:enabled").click()
    assert "−12.630" in reader.find(".readout").text  # −5 ln 4.6 − 5
    reader.find("[type=range]").send_keys(Keys.HOME)
    loglik = -5 * math.log(theta()) - 23 / theta()
    assert theta() < 2 and f"{loglik:.3f}".replace("-", "−") in reader.find(".readout").text
    curve = reader.centred(".right .handle:last-child")
    right_edge = curve.size["width"] // 2
    ActionChains(reader.browser).drag_and_drop_by_offset(curve, right_edge, 0).perform()
    assert theta() > 20


def test_typing_is_kept_and_a_wrong_answer_is_asked_again(reader):
    box = '[data-key="0.1"] input'
    reader.go(START)
    reader.centred(box).send_keys("3300/5")
    reader.browser.refresh()
    assert reader.find(box).get_attribute("value") == "3300/5"
    reader.centred(box).send_keys(Keys.ENTER)
    reader.find("[data-verdict=wrong]")
    reader.go("index.html")
    assert "1 question to try again" in reader.find("#resume").text
    reader.go("review.html")
    reader.centred("#due button").click()
    reader.centred(box).send_keys("1100", Keys.ENTER)
    reader.find("[data-verdict=right]")
    assert reader.find(".when").text == "It comes back tomorrow."
    reader.centred(".to-tails").click()
    reader.find("[name=value]").send_keys("3.8415")
    assert "= 0.049999" in reader.find("[name=areas]").text


def test_a_file_with_the_answers_of_the_last_release_is_loaded(reader, tmp_path):
    stored = json.loads(RELEASED.read_text(encoding="utf-8"))["storage"]
    records = {key.partition(":")[2]: json.loads(text) for key, text in stored.items()}
    content = {"format": "lifetime_teach progress", "version": 1, "records": records}
    (tmp_path / "saved.json").write_text(json.dumps(content))
    reader.go("review.html")
    reader.run("document.querySelector('#file').hidden = false")
    reader.find("#file").send_keys(str(tmp_path / "saved.json"))
    reader.find("#due li")
    reader.go(START)
    assert reader.find('[data-key="0.1"] input').get_attribute("value") == "1100"


def test_a_mock_exam_is_sat_and_the_search_finds_a_section(reader):
    reader.go("exam.html")
    reader.centred("#setter button").click()
    reader.run("window.confirm = () => true")
    reader.centred("#hand-in:enabled").click()
    assert reader.find("#result p").text.startswith("You got 0 of")
    reader.go("search.html")
    reader.find("[name=q]").send_keys('"left-truncation"')
    reader.wait("document.querySelector('#count').textContent.endsWith('n\"')")
    assert "11_truncation" in reader.find("#results a").get_attribute("href")


def test_a_page_works_from_a_disk(engine, site):
    engine.get((site / "index.html").as_uri())
    find = partial(engine.find_element, By.CSS_SELECTOR)
    engine.execute_script("arguments[0].click()", find(".jump:enabled"))
    assert find("[type=range]").get_attribute("aria-valuetext") == "4.6"
