"""The site of a lecturer's course, with notebooks that have no outputs and none of our tags."""

import base64
import io
import os
import subprocess
import sys
import zipfile
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

from lifetime_teach.classroom.checks.practice import catalogue
from tests.site.reader import fill, go, listed, verdicts_in
from tools.site import ROOT

pytestmark = pytest.mark.slow

TITLE = "Pumps & <valves>, spring term"
OWN = "notebooks/our pumps.html"
COURSE = f"""
title = "{TITLE}"
lessons = ["our pumps.ipynb", "02", "notes.ipynb"]
assumed = ["01"]
"""
KEY = """
import numpy as np
from lifetime_teach.classroom.exercises import Choice, Mistake, Number

def exercise_1():
    hours = np.loadtxt("hours.csv", skiprows=1)
    return Number("mean", hours.mean()), Choice("good", "yes", Mistake("no", "It is above 20."))
"""


def pumps():
    picture = io.BytesIO()
    Image.new("RGB", (4, 4)).save(picture, "PNG")
    pasted = new_markdown_cell("![A pump](attachment:pump.png)")
    pasted.attachments = {"pump.png": {"image/png": base64.b64encode(picture.getvalue()).decode()}}
    return [
        new_markdown_cell("# Our pumps\n\nHow long do pumps last? See [the data](hours.csv)."),
        pasted,
        new_code_cell(
            "%matplotlib inline\nimport lifetime_teach as lt, matplotlib.pyplot as plt\n"
            "hours = [float(line) for line in open('hours.csv').readlines()[1:]]\n"
            "hours.append(100)\nprint('total', sum(hours))\nplt.plot(hours);"
        ),
        new_code_cell("lt.explore.exponential_likelihood(lt.Lifetimes.right_censored(hours))"),
        new_markdown_cell(
            'Find the mean of the file. Is it good, `"yes"` or `"no"`? '
            '<span class="jupyter">Then *run* the cell.</span><!-- site: Use the *boxes*. --> '
            "Compare [lesson 2](02_exponential_likelihood.ipynb) and "
            "[lesson 9](09_threshold_weibull.ipynb)."
        ),
        new_code_cell("mean = ...\ngood = ...\nlt.check('pumps.1', mean, good)"),
        new_code_cell("lt.check('pumps.7', ...)"),
        new_code_cell("lt.explore.exponential_likelihood(missing)"),
        new_markdown_cell("A question in no form", metadata={"tags": ["predict"]}),
    ]


def build(folder, course):
    command = [sys.executable, "-m", "tools.site", folder, "--coarse", "--course", course]
    return subprocess.run([*command, "--workers=1"], cwd=ROOT, capture_output=True, text=True)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The lecturer's folder, and what the build printed as warnings."""
    folder = tmp_path_factory.mktemp("lecturer")
    (folder / "course.toml").write_text(COURSE)
    (folder / "hours.csv").write_text("hours\n10\n20\n60\n")
    (folder / "keys").mkdir()
    (folder / "keys" / "pumps.py").write_text(KEY)
    nbformat.write(new_notebook(cells=pumps()), folder / "our pumps.ipynb")
    nbformat.write(new_notebook(cells=[new_code_cell("6 * 7")]), folder / "notes.ipynb")
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    done = build(folder / "site", folder / "course.toml")
    assert done.returncode == 0, done.stderr
    assert before == {path: path.read_bytes() for path in before}
    return folder, done.stderr


@pytest.fixture(scope="module")
def site(built):
    return built[0] / "site"


def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


def test_the_title_the_menus_and_the_practice_follow_the_course(site):
    front = parsed(site / "index.html")
    order = [OWN, "notebooks/02_exponential_likelihood.html", "notebooks/notes.html"]
    assert front.h1.get_text() == front.select_one(".home span").get_text() == TITLE
    for links in ("ol.cards a", '#contents a[href^="notebooks/"]'):
        assert [unquote(link["href"]) for link in front.select(links)] == order
    assert {path.relative_to(site).as_posix() for path in site.glob("notebooks/*.html")} == {*order}
    offered = [option["value"] for option in parsed(site / "practice.html").select("optgroup *")]
    assert {catalogue()[kind][1].lesson for kind in offered} == {2}


def test_no_link_is_dead_and_a_lesson_that_is_left_out_is_plain_text(site):
    for path in site.rglob("*.html"):
        for tag in parsed(path).select("[href], [src]"):
            link = urlsplit(tag.get("href") or tag["src"])
            if link.path and not link.scheme:
                assert (path.parent / unquote(link.path)).is_file(), (path.name, tag)
    page = parsed(site / OWN).main
    assert page.find("a", string="lesson 2") and page.find("a", string="the data")
    assert "lesson 9" in page.get_text() and not page.find("a", string="lesson 9")


def test_a_notebook_without_outputs_is_run_and_text_for_jupyter_is_left_out(site):
    page = parsed(site / OWN).main
    assert "total 190.0" in page.get_text() and page.select_one(".picture img")
    assert page.find("img", alt="A pump")["src"].startswith("data:image/png")
    assert "Is it good, yes or no? Use the boxes. Compare" in page.get_text()
    notes = parsed(site / "notebooks/notes.html").main
    assert (notes.h1.get_text(), notes.select_one(".output").get_text()) == ("notes", "42")


def test_the_lecturer_is_told_what_the_pages_cannot_show(built):
    warnings = [line for line in built[1].splitlines() if "Warning" in line and "our pumps" in line]
    for words in ["raises NameError", "could not be recorded", "no answer box", "as plain text"]:
        assert any(words in line for line in warnings), words


def test_the_lecturers_explorer_and_exercise_work_and_come_back_for_review(visit):
    page = visit(OWN)
    page.locator(".explorer").scroll_into_view_if_needed()
    page.get_by_role("button", name="Jump to maximum").click()
    assert page.get_by_role("slider").get_attribute("aria-valuetext") == "47.5"  # 190 / 4
    form = page.locator('[data-key="pumps.1"]')
    fill(form, ["30", "no"])
    form.get_by_role("button", name="Check").click()
    assert verdicts_in(form) == ["right", "wrong"]
    assert listed(page) == ["pumps.1"]
    page.get_by_role("button", name="Try again").click()
    assert page.get_by_role("link", name="lesson 2").get_attribute("href").startswith("notebooks/")
    go(page, "index.html").get_by_role("link", name="Continue").click()
    page.get_by_role("heading", name="Our pumps").wait_for()


def test_the_download_holds_the_program_and_keeps_to_the_course(site, tmp_path):
    with zipfile.ZipFile(site / "lifetime-course.zip") as packed:
        packed.extractall(tmp_path)
    folder = tmp_path / "lifetime-course"
    assert (folder / "start.py").read_bytes() == (ROOT / "start.py").read_bytes()
    assert not list(folder.glob("notebooks/homework/*.ipynb"))  # This course offers none.
    environment = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, "-m", "lifetime_teach", "copy", "lifetime-workbook"]
    printed = subprocess.check_output(command, cwd=folder, env=environment, text=True)
    work = folder / "lifetime-workbook"
    assert TITLE in printed and "Nothing in it was changed" in printed
    assert len(list(work.glob("*.ipynb"))) == 3 and (work / "keys" / "pumps.py").is_file()
    assert str(site.parent) not in (work / ".lifetime-teach.json").read_text()


def test_a_course_of_only_the_lecturers_notebooks_has_no_practice(built, tmp_path):
    course = built[0] / "alone.toml"
    course.write_text('title = "Notes"\nlessons = ["notes.ipynb"]\n')
    assert build(tmp_path, course).returncode == 0
    assert not parsed(tmp_path / "index.html").select('[href="practice.html"], [href="exam.html"]')


def test_a_mistake_in_the_course_file_is_named_and_nothing_is_written(tmp_path):
    (tmp_path / "course.toml").write_text('title = "Notes"\nlessons = ["99"]\n')
    done = build(tmp_path / "site", tmp_path / "course.toml")
    assert done.returncode and "line 2" in done.stderr and "Traceback" not in done.stderr
    assert not (tmp_path / "site").exists()
