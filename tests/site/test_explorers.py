"""The recorded explorers in a browser, held against the library."""

import random
import shutil

import pytest

from lifetime_teach.classroom.workbook.course import whole_workbook
from tools.site import ROOT, markup, pages
from tools.site.build import framed
from tools.site.explorers.cells import ExplorerCell, explorer_cells
from tools.site.explorers.store import recordings
from tools.site.lessons import explorer as explorer_html

pytestmark = pytest.mark.slow

FINE = ["three_intervals", "log_location_scale", "time_on_test"]
ON_SHOW = """figure => ({
    sliders: Object.fromEntries(
        all("[type=range]", figure).map(input => [input.name, Number(input.dataset.value)])),
    menus: Object.fromEntries(all(".menus [name]", figure).map(
        menu => [menu.name, menu.selectedIndex ?? menu.checked])),
    phrases: all(".readout span", figure).map(span => span.textContent),
    sentence: figure.querySelector(".sentence").textContent,
})"""


@pytest.fixture(scope="module")
def fine_page(site, tmp_path_factory):
    """The address of a page with a few explorers on the kinds of grid that a full build has."""
    folder = tmp_path_factory.mktemp("fine")
    shutil.copytree(site / "static", folder / "static")
    shutil.copy(site / "outline.js", folder)
    cells = [fine_cell(name) for name in FINE]
    recorded, _ = recordings(cells, folder / "explorers", seconds=3, workers=1)
    content = "".join(explorer_html(recording, "") for recording in recorded.values())
    page = pages.Page("fine.html", markup.finished(content, str))
    html = framed(page, whole_workbook(), lessons=[], manual=[], has_practice=False)
    (folder / page.address).write_text(html, encoding="utf-8")
    return "../" * len(site.parts) + (folder / page.address).as_uri().removeprefix("file:///")


def fine_cell(name):
    code = f"import lifetime_teach as lt\nlt.explore.{name}()"
    return ExplorerCell(ROOT / "notebooks" / "fine.ipynb", FINE.index(name), name, code)


def ready(figure):
    figure.scroll_into_view_if_needed()
    figure.and_(figure.page.locator("[aria-busy=false]")).wait_for()
    return figure


def named(page, name):
    return ready(page.locator(f".explorer[data-name={name}]").first)


def values(figure):
    return figure.evaluate(ON_SHOW)["sliders"]


def assert_the_library_shows_the_same(figure, explorer):
    """Any slider may have been the last to move, which matters when the others are re-fitted."""
    shown, controls = ready(figure).evaluate(ON_SHOW), explorer.controls
    for name, chosen in shown["menus"].items():
        setattr(controls[name], "value" if isinstance(chosen, bool) else "index", chosen)
    for last in shown["sliders"]:
        for name in [*sorted(shown["sliders"], key=last.__eq__), last]:
            controls[name].value = shown["sliders"][name]
        lines = repr(explorer).split("\n")
        if shown["sentence"]:
            return assert_says(explorer, shown["sentence"])
        if shown["phrases"] and all(phrase in lines for phrase in shown["phrases"]):
            return
    pytest.fail(f"The page shows {shown}, and the library {lines[1:]}")


def assert_says(explorer, sentence):
    assert not explorer.readout and sentence in explorer.message


def wander(figure, explorer, moves):
    """Use every control in a seeded order, and compare the readouts after each move."""
    chance = random.Random(figure.get_attribute("data-name"))
    assert_the_library_shows_the_same(figure, explorer)
    controls = figure.locator("input, select, .jump, .places button").all() * moves
    chance.shuffle(controls)
    for control in [*controls, figure.locator(".reset")]:
        if control.get_attribute("type") == "range":
            control.fill(str(chance.randrange(1001)))
        elif options := control.locator("option").count():
            control.select_option(index=chance.randrange(options))
        else:
            control.click()
        assert_the_library_shows_the_same(figure, explorer)


@pytest.mark.parametrize(
    "lesson",
    [path for path in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")) if any(explorer_cells(path))],
    ids=lambda path: path.stem[:2],
)
def test_every_readout_is_the_librarys(lesson, visit):
    figures = visit(f"notebooks/{lesson.stem}.html").locator(".explorer").all()
    for cell, figure in zip(explorer_cells(lesson), figures, strict=True):
        wander(figure, cell.open(), moves=1)


@pytest.mark.parametrize("name", FINE)
def test_the_readout_is_the_librarys_on_fine_grids(name, visit, fine_page):
    wander(named(visit(fine_page), name), fine_cell(name).open(), moves=6)


def test_the_front_page_jumps_to_the_maximum_and_says_so(visit):
    figure = named(visit("index.html"), "exponential_likelihood")
    before = figure.locator("svg").first.inner_html()
    figure.get_by_role("button", name="Jump to maximum").click()
    assert values(figure) == {"theta": pytest.approx(23 / 5)}
    assert figure.get_by_role("slider", name="θ").get_attribute("aria-valuetext") == "4.6"
    assert figure.locator("svg").first.inner_html() != before
    figure.get_by_role("status").filter(has_text="−12.630").wait_for()  # −5 ln 4.6 − 5
    figure.get_by_role("button", name="Reset").click()
    assert ready(figure).locator("svg").first.inner_html() == before


def test_each_arrow_key_moves_one_stop_and_leaves_the_other_slider(visit, fine_page):
    figure = named(visit(fine_page), "three_intervals")
    start, level = values(figure), figure.locator("[name=level]")
    seen = []
    for key in ["ArrowLeft", "ArrowLeft", "ArrowRight", "ArrowRight", "End", "ArrowRight", "Home"]:
        level.press(key)
        seen.append(values(figure)["level"])
        assert values(figure)["theta0"] == start["theta0"]
    assert seen[1] < seen[0] == seen[2] < seen[3] == start["level"]
    assert seen[4:] == [0.99, 0.99, 0.5]


def test_a_slider_pushes_another_as_in_jupyter(visit, fine_page):
    figure = named(visit(fine_page), "time_on_test")
    figure.locator("[name=r]").press("End")
    assert values(figure)["n"] >= values(figure)["r"] == 25
    figure.locator("[name=n]").press("Home")
    assert values(figure)["r"] == values(figure)["n"] == 2


def test_with_refitting_on_the_other_parameter_follows(visit, fine_page):
    figure = named(visit(fine_page), "log_location_scale")
    figure.get_by_role("checkbox").check()
    ready(figure).get_by_role("button", name="Jump to maximum").click()
    assert values(figure) == pytest.approx({"mu": 10.1448, "sigma": 0.530068}, rel=1e-5)
    figure.locator("[name=mu]").fill("800")
    assert values(figure)["mu"] > 10.5 and values(figure)["sigma"] > 0.7


@pytest.mark.parametrize("width", [1280, 390])
def test_the_point_among_the_contours_follows_the_mouse_and_a_finger(width, visit, fine_page):
    page = visit(fine_page, width, has_touch=True)
    figure = named(page, "log_location_scale")
    area = figure.locator(".left .handle.xy")
    area.evaluate("area => area.scrollIntoView({block: 'center'})")
    box = area.bounding_box()
    path = [  # It starts sideways, because a finger that starts upwards scrolls the page.
        {"x": box["x"] + across * box["width"], "y": box["y"] + down * box["height"]}
        for across, down in [(0.5, 0.5), (0.7, 0.5), (0.75, 0.2)]
    ]
    if width == 390:
        touch = page.context.new_cdp_session(page)
        for kind, points in [
            ("Start", path[:1]),
            ("Move", path[1:2]),
            ("Move", path[2:]),
            ("End", []),
        ]:
            touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        page.evaluate("new Promise(requestAnimationFrame)")
    else:
        page.mouse.move(**path[0])
        page.mouse.down()
        page.mouse.move(**path[2], steps=4)
        page.mouse.up()
    # The marker is drawn at the nearest stop, so within a step of the grid from the pointer.
    marks = [mark.bounding_box() for mark in figure.locator(".left svg g path").all()]
    assert any(
        abs(mark["x"] + mark["width"] / 2 - path[2]["x"]) < box["width"] / 8
        and abs(mark["y"] + mark["height"] / 2 - path[2]["y"]) < box["height"] / 8
        for mark in marks
        if mark and box["x"] < mark["x"] < box["x"] + box["width"]
    )
    assert area.bounding_box() == box  # the page has not scrolled


def test_a_recording_that_cannot_be_loaded_is_named_and_the_menu_goes_back(visit, fine_page):
    page = visit(fine_page)
    figure = named(page, "log_location_scale")
    before = figure.evaluate(ON_SHOW)
    figure.evaluate("figure => figure.dataset.folder = 'gone/'")
    figure.get_by_role("combobox").select_option("Weibull")
    figure.locator(".failure", has_text="could not be loaded").wait_for()
    assert figure.evaluate(ON_SHOW) == before
    page.close()
    visit.faults[:] = [fault for fault in visit.faults if "/gone/" not in fault]
