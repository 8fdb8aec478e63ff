import re

import pytest
from bs4 import BeautifulSoup
from markupsafe import Markup

from lifetime_teach.classroom.printing import document, formula, markdown, phrase
from lifetime_teach.classroom.workbook.cells import read_notebook, text_of
from lifetime_teach.classroom.workbook.shipped import lessons


def parsed(html):
    return BeautifulSoup(html, "html.parser")


def test_a_formula_is_not_read_as_markdown_and_code_is_not_read_as_a_formula():
    page = parsed(markdown("$a_1 * b_2 * c$ and `$x$`, at \\$5.\n\n$$\n\\frac{s}{r}\n$$"))
    inline, displayed = page.select("math")
    assert [part.text for part in inline.select("msub")] == ["a1", "b2"]
    assert not page.select("em")
    assert page.code.text == "$x$"
    assert "at $5." in page.text
    assert displayed["display"] == "block"
    assert displayed.mfrac.text == "sr"


def test_html_is_escaped_unless_it_is_trusted():
    text = "<b>bold</b> $\\text{<i>a</i>} < b$"
    assert not parsed(markdown(text)).select("b, i")
    assert [tag.name for tag in parsed(markdown(text, trusted=True)).select("b, i")] == ["b"]
    assert not parsed(document("<b>", "<b>")).select("b")
    assert parsed(document("", Markup("<b>bold</b>"))).b


@pytest.mark.parametrize("tex", ["x^", "\\left(x", "\\frac", "\\hat", "x_1_2", "{", ""])
def test_faulty_tex_stops_nothing(tex):
    assert parsed(formula(tex)).select("code, math")


def test_signs_functions_and_hats_are_set_as_tex_sets_them():
    math = parsed(formula("r\\ln\\theta \\pm (−1)"))
    assert [tag.name for tag in math.mrow][:6] == ["mi", "mspace", "mi", "mspace", "mi", "mo"]
    assert math.find("mo", string="−")["form"] == "prefix"
    assert parsed(phrase("So **θ̂** is 4")).strong.mover.mi.text == "θ"


@pytest.mark.slow
def test_every_tex_command_of_the_lessons_is_known():
    for lesson in lessons():
        page = parsed(markdown(text_of(read_notebook(lesson)["cells"]), trusted=True))
        shown = " ".join(math.text for math in page.select("math"))
        assert re.findall(r"\\[a-zA-Z]+|&", shown) == [], lesson.name
