"""A page with one form of answer boxes and the site's own scripts, without building the site."""

import json

from lifetime_teach.models.formulas.language import LANGUAGE
from tools.site import ROOT
from tools.site.lessons import boxes
from tools.site.pages import render

STATIC = ROOT / "tools" / "site" / "static"


def open_form(page, questions):
    """Show the questions' boxes. In the page, `answers.check()` judges them."""
    form = render("boxes", key="test", title="a test", boxes=boxes(questions))
    viewport = '<meta name="viewport" content="width=device-width">'
    page.goto("about:blank")
    page.set_content(f"<!doctype html>{viewport}{form}")
    for sheet in ("page.css", "questions.css"):
        page.add_style_tag(path=STATIC / sheet)
    helpers = (
        (STATIC / "page.js").read_text(encoding="utf-8").partition("/** The data in a file")[0]
    )
    page.add_script_tag(content=f"{helpers}\nconst LANGUAGE = {json.dumps(LANGUAGE)};")
    for pattern in ("formula-*.js", "following.js", "judge.js", "questions.js"):
        for script in STATIC.glob(pattern):
            page.add_script_tag(path=script)
    page.evaluate("window.answers = setUpAnswer(document.forms[0]); null")
    return page.locator("form")
