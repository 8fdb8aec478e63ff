"""The explorers on a phone, upright and sideways, with a finger."""

import re

import pytest

pytestmark = pytest.mark.slow

UPRIGHT = {"width": 375, "height": 620}  # what a small phone shows between its browser's bars
SIDEWAYS = {"width": 667, "height": 320}
LEAST_LABEL = 9  # pixels
CONTOURS = "notebooks/06_log_location_scale.html"
# Shows a figure and scrolls past it. Gives each place at which a slider can be touched but a part
# of the readout cannot be seen, and the size of the smallest label that moves with the sliders.
MEASURE = """async (html) => {
    const space = '<div style="height: 100vh"></div>';
    document.querySelector("main").innerHTML = space + html + space;
    const figure = document.querySelector(".explorer");
    const explorer = new Explorer(figure);
    await explorer.goTo(explorer.places[0]);
    const isInSight = (part) => {
        const box = part.getBoundingClientRect();
        return part.contains(document.elementFromPoint(box.left + 5, box.top + box.height / 2));
    };
    const top = figure.getBoundingClientRect().top + scrollY;
    const end = top + figure.offsetHeight - figure.querySelector(".dials").offsetHeight - 30;
    const hiddenAt = [];
    for (let y = top - innerHeight; y < end; y += 20) {
        scrollTo(0, y);
        const canMove = all("[type=range]", figure).some(isInSight);
        if (canMove && !all(".readout span", figure).every(isInSight)) hiddenAt.push(y - top);
    }
    const sizes = all(".pane:not([hidden]) svg text", figure).map((text) => {
        const scale = text.getScreenCTM();
        return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(scale.a, scale.b);
    });
    return [hiddenAt, Math.min(...sizes)];
}"""


def on_phone(visit, address, screen):
    page = visit(address, has_touch=True, is_mobile=True)
    page.set_viewport_size(screen)
    return page


def ready(figure):
    figure.scroll_into_view_if_needed()
    figure.locator(".reset:enabled").wait_for()
    return figure


def swipe(page, area, *path):
    """Move a finger through these points, which are fractions of the area's width and height."""
    box = area.bounding_box()
    touch = page.context.new_cdp_session(page)
    for number, (across, down) in enumerate(path):
        point = {"x": box["x"] + across * box["width"], "y": box["y"] + down * box["height"]}
        kind = "touchMove" if number else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.evaluate("new Promise(requestAnimationFrame)")


def one_of_each_explorer(site):
    """Their HTML, with addresses that start from the top of the site."""
    figures = {}
    for lesson in sorted(site.glob("notebooks/*.html")):
        html = lesson.read_text(encoding="utf-8")
        for figure in re.finditer(r'(?s)<figure[^>]* data-name="(\w+)".*?</figure>', html):
            figures.setdefault(figure[1], figure[0].replace('"../explorers/', '"explorers/'))
    return figures


def test_in_every_explorer_the_readout_is_in_sight_and_the_labels_can_be_read(site, visit):
    figures, faults = one_of_each_explorer(site), []
    assert "coverage_lab" in figures
    for screen in (UPRIGHT, SIDEWAYS):
        page = on_phone(visit, "search.html", screen)
        for name, html in figures.items():
            hidden_at, smallest_label = page.evaluate(MEASURE, html)
            if hidden_at or smallest_label < LEAST_LABEL:
                faults.append((name, screen, hidden_at, smallest_label))
    assert faults == []


@pytest.mark.parametrize("screen", [UPRIGHT, SIDEWAYS], ids=["upright", "sideways"])
def test_a_swipe_over_a_plot_scrolls_and_a_sideways_drag_or_a_tap_moves_the_point(screen, visit):
    page = on_phone(visit, CONTOURS, screen)
    figure = ready(page.locator(".explorer[data-name=log_location_scale]").first)
    area = figure.locator(".left .handle.xy")

    def readout():
        return figure.locator(".readout").inner_text()

    def centred():
        area.evaluate("area => area.scrollIntoView({block: 'center'})")
        return page.evaluate("scrollY")

    start, place = readout(), centred()
    swipe(page, area, (0.4, 0.7), (0.6, 0.69), (0.8, 0.5), (0.95, 0.3))
    dragged = readout()
    assert dragged != start and page.evaluate("scrollY") == place
    box = area.bounding_box()
    page.touchscreen.tap(box["x"] + 0.05 * box["width"], box["y"] + 0.9 * box["height"])
    tapped = readout()
    assert tapped != dragged
    swipe(page, area, (0.8, 0.8), (0.8, 0.78), (0.81, 0.6), (0.82, 0.3))
    page.wait_for_function("place => scrollY > place + 30", arg=place)
    assert readout() == tapped


def test_an_explorer_that_failed_to_load_can_be_tried_again(visit):
    page = on_phone(visit, CONTOURS, UPRIGHT)
    figure = page.locator(".explorer").last
    folder = figure.get_attribute("data-folder")
    figure.evaluate("figure => { figure.dataset.folder = 'gone/'; figure.scrollIntoView() }")
    figure.get_by_role("alert").filter(has_text="could not be loaded").wait_for()
    assert figure.get_by_role("slider").first.is_disabled()
    figure.evaluate("(figure, folder) => figure.dataset.folder = folder", folder)
    figure.get_by_role("button", name="Try again").tap()
    assert not ready(figure).get_by_role("alert").is_visible()
    visit.faults[:] = [fault for fault in visit.faults if "/gone/" not in fault]
