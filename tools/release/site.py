"""Record what a release's site stores in a reader's browser, in tests/release/VERSION.

    python ../released/start.py site ../released-site --coarse
    python -m tools.release.site ../released-site VERSION

Every prediction and exercise is answered in Chromium, and one practice problem of each kind. The
answers are right, wrong or half done, in turn. Never record again to make a test pass.
"""

import argparse
import itertools
import json
import re
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page

from ..browser import chromium

RECORDS = Path(__file__).resolve().parents[2] / "tests" / "release"
ATTEMPTS = ("right", "wrong", "right", "half")
WRONG_NUMBER = "7654321"

_PREDICTION = """form => ({
    question: form.querySelector("legend").textContent,
    chosen: form.querySelector(":checked + span").textContent,
})"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.release.site", description=__doc__)
    parser.add_argument("site", type=Path, help="a folder that holds the site of the release")
    parser.add_argument("version", help="such as 0.2.0")
    args = parser.parse_args()
    path = RECORDS / args.version / "site_answers.json"
    text = json.dumps(record(args.site.resolve()), ensure_ascii=False, indent=1)
    path.write_text(text + "\n", encoding="utf-8")
    print("Recorded in", path)


def record(site: Path) -> dict[str, Any]:
    """The browser's storage, and for each answer what the reader typed and was told."""
    attempts = itertools.cycle(ATTEMPTS)
    exercises: dict[Any, Any] = {}
    predictions: dict[Any, Any] = {}
    problems: dict[str, Any] = {}
    with chromium() as browser, browser.new_page() as page:
        for lesson in sorted(site.glob("notebooks/[0-9]*.html")):
            page.goto(lesson.as_uri())
            where = {"page": lesson.relative_to(site).as_posix()}
            for form in page.locator(".answer").all():
                exercises[form.get_attribute("data-key")] = where | _answer(form, next(attempts))
            for form in page.locator(".prediction").all():
                options = form.locator("label")
                options.nth(len(predictions) % options.count()).click()
                predictions[form.get_attribute("id")] = where | form.evaluate(_PREDICTION)
        page.goto((site / "practice.html").as_uri())
        for name in _problems(page):
            page.evaluate("name => location.hash = name", name)
            form = page.locator(f'[data-problem="{name}"] .answer')
            problems[name] = _answer(form, next(attempts))
        storage = dict(sorted(page.evaluate("Object.entries(localStorage)")))
    return {
        "storage": storage,
        "exercises": exercises,
        "predictions": predictions,
        "problems": problems,
    }


def _problems(page: Page) -> list[str]:
    """One problem of each kind, named as in the page's address."""
    seeds = int(page.locator("#chooser").get_attribute("data-each") or 1)
    kinds = page.locator("#chooser optgroup option").evaluate_all("all => all.map(o => o.value)")
    return [f"{kind}:{number % seeds}" for number, kind in enumerate(kinds)]


def _answer(form: Locator, attempt: str) -> dict[str, list[str]]:
    boxes = json.loads(form.locator("script").text_content() or "")
    typed = [_text(box["table"], right=attempt != "wrong") for box in boxes]
    if attempt == "half":
        typed[-1] = ""
    for number, (box, text) in enumerate(zip(boxes, typed, strict=True)):
        if box["table"]["kind"] != "choice":
            form.locator(f"[name=box{number}]").fill(text)
        elif text:
            form.locator(f"[name=box{number}]").and_(form.get_by_label(text, exact=True)).check()
    form.get_by_role("button", name="Check").click()
    verdicts = form.locator(".remark").evaluate_all("all => all.map(p => p.dataset.verdict)")
    return {"names": [box["name"] for box in boxes], "typed": typed, "verdicts": verdicts}


def _text(table: dict[str, Any], right: bool) -> str:
    """A right or a wrong answer, read from the table by which the page judges."""
    if table["kind"] == "choice":
        return next(option for option in table["options"] if _is_right(option, table) == right)
    if not right:
        return ", ".join([WRONG_NUMBER] * table["size"])
    row = next(row for row in table["rows"] if row["verdict"] == "right")
    return ", ".join(_middle(*ranges[0]) for ranges in row["ranges"])


def _is_right(option: str, table: dict[str, Any]) -> bool:
    text = option.lower()
    for pattern, replacement in table["replace"]:
        text = re.sub(pattern, re.sub(r"\$(\d)", r"\\\1", replacement), text)
    return next(r for r in table["rows"] if re.search(r["pattern"], text))["verdict"] == "right"


def _middle(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return "-inf" if low is None else "inf"
    return f"{(low + high) / 2:.6g}"


if __name__ == "__main__":
    main()
