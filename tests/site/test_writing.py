"""Formulas, anchors, answer cells, and the folder that the site is written to."""

import html
import re

import pytest

from tools.site import answer_cells, formulas, markup
from tools.site.folder import Folder, FolderError


def pieces(markup):
    found = re.findall(r"\\\((?:\\displaystyle )?(.*?)\\\)</span>", markup)
    return [html.unescape(piece).strip() for piece in found]


def test_a_formula_may_break_only_outside_brackets():
    tex = r"\ell(\theta) = \sum_{i=1}^n \left[ a = b \right] = -r \ln\theta, \qquad P(T = t) < 1"
    assert pieces(formulas.displayed(tex)) == [
        r"\ell(\theta)",
        r"{}= \sum_{i=1}^n \left[ a = b \right]",
        r"{}= -r \ln\theta,",
        r"P(T = t) < 1",
    ]


def test_an_environment_or_a_short_formula_stays_whole():
    for tex in [r"\begin{aligned} a &= b + c \\ &= d \qquad e \end{aligned}", r"\theta = 4.6"]:
        assert pieces(formulas.displayed(tex)) == pieces(formulas.inline(tex)) == [tex]


def test_anchors_are_those_of_jupyter_and_of_github():
    text = markup.markdown("## σ or ln σ?\n\n## The `fit` call\n\n## The `fit` call")
    for anchor, expected in [
        (markup.jupyter_anchor, ["σ-or-ln-σ?", "The-fit-call", "The-fit-call-1"]),
        (markup.github_anchor, ["σ-or-ln-σ", "the-fit-call", "the-fit-call-1"]),
    ]:
        assert [heading["id"] for heading in markup.finished(text, anchor)("h2")] == expected


def test_a_folder_with_other_files_is_refused_and_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    for path in (tmp_path, tmp_path / "index.html"):
        with pytest.raises(FolderError, match=r"Name (a new or empty|another) folder"):
            Folder(path)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [
        ("index.html", "mine")
    ]


def test_a_rebuild_removes_only_its_own_old_files(tmp_path):
    (tmp_path / "CNAME").write_text("")
    for page in ("old.html", "new.html"):
        folder = Folder(tmp_path)
        folder.write(page, "")
        folder.finish()
        (tmp_path / "syllabus.pdf").write_text("")
    assert {file.name for file in tmp_path.glob("[!.]*")} == {"CNAME", "new.html", "syllabus.pdf"}


def test_an_answer_cell_shows_its_data_but_no_blank_answer_or_data_set():
    source = (
        "fans = lt.datasets.generator_fans()\n"
        "hours = [\n    9, 45,\n]\n"
        "low, high = ..., ...\n"
        "mean = 27  # an answer that the lecturer left in\n"
        'lt.check("pumps.1", mean, (low, high))'
    )
    assert answer_cells.exercises_in(source) == ["pumps.1"]
    assert answer_cells.given_data(source, set()) == "hours = [\n    9, 45,\n]"
    assert answer_cells.exercises_in('# lt.check("2.1", x)\nproblem.check(2.1)') == []
