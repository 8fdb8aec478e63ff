"""`lifetime-teach present` in a real browser, at a projector's two usual sizes."""

from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from lifetime_teach.classroom.present.screens import read_notebook, select
from lifetime_teach.classroom.workbook.shipped import lessons
from tools import browser as driver

pytestmark = pytest.mark.slow

SIZES = [{"width": 1024, "height": 768}, {"width": 1920, "height": 1080}]
WAIT = {"timeout": driver.PATIENCE * 1000}

LAYOUT_FAULTS = """() => {
    const screen = document.querySelector(".current"), faults = [];
    const revealed = screen.matches(".revealed");
    if (screen.innerText.includes("$") || screen.querySelector("mjx-merror"))
        faults.push("a formula is not rendered");
    if (document.querySelector("#hall-setup > *, .current :is(.hall-error, .lt-error)"))
        faults.push("an error shows");
    if (screen.querySelector(".hall-moves .hall-printed")) faults.push("a move is skipped");
    if (!screen.matches(".pictured")) {
        const shows = (part) => part.checkVisibility({visibilityProperty: true});
        if ([...screen.querySelectorAll(".hall-stage *, .hall-answer *")].some(shows) && !revealed)
            faults.push("the picture or the answer shows during the vote");
        if (screen.scrollHeight > screen.clientHeight || screen.scrollWidth > screen.clientWidth)
            faults.push("the text needs scrolling");
        return faults;
    }
    const text = revealed ? [".hall-heading", ".hall-answer"] : [".hall-question"];
    const parts = [...text, ".lt-controls", ".lt-picture", ".lt-readout"].map(
        (name) => screen.querySelector(name)).filter(Boolean);
    const reasons = [...screen.querySelectorAll(".hall-answer li")];
    if (reasons.some((reason) => reason.checkVisibility({visibilityProperty: true}) !== revealed))
        faults.push("the answer shows too soon, or not at all");
    let bottom = 0;
    for (const part of [...parts, document.querySelector("nav")]) {
        const box = part.getBoundingClientRect(), name = part.className || part.tagName;
        if (box.top < bottom - 1) faults.push(`${name} overlaps what is above it`);
        if (box.left < 0 || box.right > innerWidth || box.bottom > innerHeight
            || part.scrollWidth > part.clientWidth + 20) faults.push(`${name} overflows`);
        bottom = box.bottom;
    }
    const stage = screen.querySelector(".hall-stage");
    if (stage.scrollHeight > stage.clientHeight) faults.push("the explorer needs scrolling");
    const [still, moving] = [".lt-still", ".lt-picture"].map(
        (name) => screen.querySelector(name).getBoundingClientRect());
    if (["x", "y", "width"].some((key) => Math.abs(still[key] - moving[key]) > 1))
        faults.push("the picture's two layers are apart");
    if (moving.height < 0.3 * innerHeight && moving.width < 0.6 * innerWidth)
        faults.push("the picture is small");
    const type = parseFloat(getComputedStyle(screen.querySelector(text.at(-1)) ?? stage).fontSize);
    if (type < innerHeight / 45) faults.push("the type is small");
    if (stage.innerText.includes("lt.explore")) faults.push("code shows");
    return faults;
}"""

VOTE = """### Two sliders

Which is further right?

- **A.** The first
- **B.** The second, $x_2$"""
FOLDED_ANSWER = """<details><summary><b>The result</b></summary>

- **A.** It only comes first.
- **B. Right.** Seven is more than five.

That is all.

</details>"""


def tagged(make, tag, source):
    return make(source, metadata={"tags": [tag]})


@pytest.fixture(scope="module")
def talk(browser, tmp_path_factory):
    """The address of a lecturer's own notebook. Its first question has no options or fold."""
    folder = tmp_path_factory.mktemp("talk")
    (folder / "times.txt").write_text("1 2 6")
    two_sliders = (
        "w.VBox([w.IntSlider(5, description='first'), w.IntSlider(7, description='second')])"
    )
    cells = [
        tagged(new_code_cell, "setup", "import ipywidgets as w, numpy as np, lifetime_teach as lt"),
        tagged(new_code_cell, "setup", "data = lt.Lifetimes(*[np.loadtxt('times.txt')] * 2)"),
        new_code_cell("raise SystemExit('a cell without a tag must not run')"),
        tagged(
            new_markdown_cell, "predict", "## Top\n**Predict.** Where is $\\ell(\\theta)$ highest?"
        ),
        tagged(new_code_cell, "explorer", "lt.explore.exponential_likelihood(data)"),
        tagged(new_markdown_cell, "reveal", "**What you saw.** At $$\\hat\\theta = \\frac{s}{r}$$"),
        tagged(new_code_cell, "explorer", "1 / 0"),
        tagged(new_markdown_cell, "predict", VOTE),
        tagged(new_code_cell, "explorer", two_sliders),
        tagged(new_markdown_cell, "reveal", FOLDED_ANSWER),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "my talk.ipynb")
    with driver.serve([*driver.COMMAND, "present", "my talk.ipynb"], folder) as address:
        yield address


def start(page, address):
    """Open the presentation. Returns a list that gathers every request that would leave."""
    strays = []

    def refuse(route):
        strays.append(route.request.url)
        route.abort()

    page.route(lambda url: urlsplit(url).netloc != urlsplit(address).netloc, refuse)
    page.goto(address)
    page.locator("#hall-waiting").wait_for(state="detached")
    return strays


def assert_fits(page):
    try:
        page.wait_for_function(f"({LAYOUT_FAULTS})().length === 0", timeout=60_000, polling=100)
    finally:
        assert page.evaluate(LAYOUT_FAULTS) == [], page.locator(".current").inner_text()[:60]


@pytest.mark.parametrize("size", SIZES, ids=lambda size: f"{size['width']}x{size['height']}")
def test_a_lecture_from_the_keyboard(page, talk, size):
    page.set_viewport_size(size)
    strays = start(page, talk)
    screen, answer = page.locator(".current"), page.get_by_text("What you saw")
    expect(screen.locator(".hall-question mjx-container")).to_be_visible(**WAIT)
    expect(answer).to_be_hidden()
    expect(screen.locator(".lt-picture")).to_be_hidden()
    assert_fits(page)

    picture = screen.locator(".lt-moving").inner_html()
    page.keyboard.press("ArrowRight")  # with no click before it
    page.wait_for_function(
        "before => document.querySelector('.current .lt-moving').innerHTML !== before", arg=picture
    )
    page.keyboard.press("a")
    expect(answer).to_be_visible()
    assert_fits(page)

    width = screen.locator(".lt-still").bounding_box()["width"]
    page.keyboard.press("p")
    expect(answer).to_be_hidden()
    assert screen.locator(".lt-still").bounding_box()["width"] > width

    page.keyboard.press("PageDown")
    expect(screen).to_contain_text("ZeroDivisionError")
    expect(page.locator("#hall-reveal")).to_be_disabled()
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#hall-place")).to_have_text("3 / 3")
    expect(screen.locator(".widget-readout")).to_have_text(["5", "7"], **WAIT)
    for key in ("ArrowRight", "ArrowDown", "Home", "ArrowRight"):
        page.keyboard.press(key)
    expect(screen.locator(".widget-readout")).to_have_text(["6", "1"], **WAIT)

    page.reload()  # runs afresh, on the same screen
    expect(screen.locator(".widget-readout")).to_have_text(["5", "7"], **WAIT)
    page.keyboard.press("Shift+PageUp")
    page.keyboard.press("Shift+PageUp")
    expect(screen.get_by_text("Predict")).to_be_visible()
    expect(answer).to_be_hidden()
    assert strays == []


def test_the_options_show_for_a_vote_and_the_answer_marks_one(page, talk):
    start(page, talk + "#3")
    options, right = page.locator(".current li:visible"), page.locator(".hall-right:visible")
    expect(options).to_contain_text(["A. The first", "B. The second"])
    expect(right).to_have_count(0)
    expect(page.get_by_text("That is all.")).to_be_hidden()
    page.keyboard.press("a")
    expect(options).to_contain_text(["It only comes first.", "Seven is more than five."])
    expect(right).to_contain_text("B. The second")
    expect(right.locator("mjx-container")).to_be_visible(**WAIT)
    expect(page.get_by_text("That is all.")).to_be_visible()


def test_a_page_that_closes_may_stop_its_kernel(page, talk):
    start(page, talk)
    with page.expect_response("**/api/shutdown/*") as reply:
        page.evaluate("dispatchEvent(new Event('beforeunload'))")
    assert reply.value.status == 204


def test_without_the_token_nothing_is_shown(talk):
    try:
        reply = build_opener(ProxyHandler({})).open(talk.partition("?")[0])
    except HTTPError as refusal:
        reply = refusal
    with reply:
        assert "/login" in reply.url
        assert b"hall-screen" not in reply.read()


def has_screens(lesson):
    return select(read_notebook(lesson).cells).screens > 0


@pytest.mark.parametrize("lesson", list(filter(has_screens, lessons())), ids=lambda path: path.stem)
def test_page_down_reaches_every_screen_of_a_lesson_and_each_fits(page, lesson, tmp_path):
    with driver.serve([*driver.COMMAND, "present", lesson.name[:2]], tmp_path) as address:
        strays = start(page, address)
        visited = set()
        while True:
            visited.add(page.locator("#hall-place").inner_text())
            # The moves and the lines of a derivation leave the layout as it is.
            upcoming = page.locator("#hall-next").inner_text()
            if upcoming in ("Next", "Next: the picture", "Next: the answer"):
                driver.wait_for_move(page)
                for size in SIZES:
                    page.set_viewport_size(size)
                    assert_fits(page)
            if page.locator("#hall-next").is_disabled():
                break
            page.keyboard.press("PageDown")
        assert len(visited) == page.locator(".hall-screen").count()
        assert strays == []
