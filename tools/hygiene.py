"""The rules that a stored lesson keeps. The refresh command and the tests both apply them."""

import ast
import json
import re
import string
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from . import length, links, predictions, stored

# Tags that come as three cells in a row: text, code, text. An explorer may also stand alone.
TRIPLES = (("predict", "explorer", "reveal"), ("exercise", "answer", "solution"))
CODE_TAGS = ("setup", "explorer", "answer", "needs-jupyter", "yours")
TEXT_TAGS = ("predict", "reveal", "exercise", "derivation", "solution")
# The tag on the left only makes sense beside the tag on the right.
COMPANIONS = {"derivation": "exercise", "needs-jupyter": "answer"}
REQUIRED_TEXT = {
    "exercise": {"a heading like ### Exercise 2A: title": r"\A#+ Exercise \S+: \S"},
    "solution": {"a <details> fold": r"<details>\s*<summary>.*</details>"},
}
HEADING = re.compile(r"#+ Exercise (\S+):")
CHECK = re.compile(r"""lt\.check\(\s*["']([^"']+)["']""")
# The fold of a derivation: two or more numbered steps, one to a line, and later the code.
STEPS = re.compile(r"</summary>\n\n1\. [^\n]+\n(?:\d+\. [^\n]+\n)+\n.*```python", re.DOTALL)
# A stated time is a round number, so it may differ from the estimate by the larger of these.
SLACK_SHARE, SLACK_MINUTES = 0.15, 5
# Readers guess the longest option. They do not notice a difference of less than a fifth.
NOTICEABLY_LONGER = 1.2
MACHINE_TRACE = re.compile(
    r"(?<![\w.:/])/(?:home|Users|root|tmp|usr|opt|var|work|private)/\w"
    r"|\b[A-Z]:\\\\\w+\\\\|site-packages| at 0x[0-9a-fA-F]+"
)


def faults(path: Path) -> list[str]:
    """Each rule that the lesson breaks, as a sentence."""
    notebook = stored.read(path)
    rules = _notebook_faults, _order_faults, _time_faults, _prediction_faults
    found = [fault for rule in rules for fault in rule(notebook)]
    found += _label_faults(notebook, lesson=path.name[:2].removeprefix("0"))
    for index, cell in enumerate(notebook.cells):
        place = f"cell {index + 1} ({cell.source[:40]!r})"
        for fault in (*_tag_faults(notebook.cells, index), *_output_faults(cell)):
            found.append(f"{place}: {fault}")
    return found + list(links.faults(path))


def tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def exercise_number(answer: NotebookNode) -> str | None:
    """The number that an answer cell gives to `lt.check`, such as "2.3"."""
    call = CHECK.search(answer.source)
    return call[1] if call else None


def explorer_name(cell: NotebookNode) -> str | None:
    """The name in a cell whose last expression is `lt.explore.name(...)`."""
    if cell.cell_type != "code" or "lt.explore." not in cell.source:
        return None
    last = ast.parse(cell.source).body[-1:]
    if last and isinstance(last[0], ast.Expr) and isinstance(last[0].value, ast.Call):
        called = re.fullmatch(r"lt\.explore\.(\w+)", ast.unparse(last[0].value.func))
        return called[1] if called else None
    return None


def _notebook_faults(notebook: NotebookNode) -> Iterator[str]:
    if notebook.metadata != stored.METADATA:
        yield "it holds widget state or an editor's metadata: refresh it"
    if not notebook.cells[0].source.startswith("# "):
        yield "it does not start with a title"
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if not code or "setup" not in tags(code[0]):
        yield "its first code cell is not tagged setup"
    if [cell.execution_count for cell in code] != list(range(1, len(code) + 1)):
        yield "its cells were not run once each, from the top: refresh it"


def _order_faults(notebook: NotebookNode) -> Iterator[str]:
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    headings = re.findall(r"^## .*", text, re.MULTILINE)
    main = [heading for heading in headings if not heading.startswith(length.OPTIONAL)]
    if headings[: len(main)] != main or "## Summary" in main[:-1]:
        yield "the order must be: the main path, the summary, the optional sections"
    if "## Exercises" in headings:
        yield "its exercises belong beside the sections that they practise"


def _label_faults(notebook: NotebookNode, lesson: str) -> Iterator[str]:
    """The exercises of lesson 2 are headed 2A, 2B, ... in the order in which they are read."""
    tasks = [cell.source for cell in notebook.cells if "exercise" in tags(cell)]
    labels = [heading[1] for task in tasks if (heading := HEADING.match(task))]
    for label, letter in zip(labels, string.ascii_uppercase, strict=False):
        if label != lesson + letter:
            yield f"exercise {label} must be headed {lesson}{letter}, by its place in the lesson"
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    for number in re.findall(r"[Ee]xercises? (\d+\.\d+)", text):
        yield f"the text names exercise {number}, but readers see labels such as {lesson}A"
    for label in re.findall(rf"[Ee]xercises? ({lesson}[A-Z])\b", text):
        if label not in labels:
            yield f"the text names exercise {label}, which does not exist"


def _time_faults(notebook: NotebookNode) -> Iterator[str]:
    stated = length.stated_minutes(notebook)
    if stated is None:
        yield "it must state its time: *Main path: about 60 minutes, with its exercises."
        return
    for minutes, part in zip(stated, length.of_parts(notebook), strict=True):
        if abs(minutes - part.minutes) > max(SLACK_MINUTES, SLACK_SHARE * part.minutes):
            yield f"it states {minutes} minutes for a part that has {part}"


def _prediction_faults(notebook: NotebookNode) -> Iterator[str]:
    for question, answer in zip(notebook.cells, notebook.cells[2:], strict=False):
        if "predict" in tags(question):
            try:
                options = predictions.read(question.source, answer.source).options
            except ValueError as fault:
                yield f"{question.source[:40]!r}: {fault}"
                continue
            (right,) = (len(option.text) for option in options if option.right)
            longest_wrong = max(len(option.text) for option in options if not option.right)
            if right > NOTICEABLY_LONGER * longest_wrong:
                yield f"{question.source[:40]!r}: the right option stands out as the longest"


def _tag_faults(cells: list[NotebookNode], index: int) -> Iterator[str]:
    cell = cells[index]
    for tag in tags(cell):
        if tag.startswith("nbval-"):
            yield f"the tag {tag} hides the cell's numbers from the tests"
        for what, pattern in REQUIRED_TEXT.get(tag, {}).items():
            if not re.search(pattern, cell.source, re.DOTALL):
                yield f"a cell tagged {tag} needs {what}"
        if tag in (*CODE_TAGS, *TEXT_TAGS) and (tag in CODE_TAGS) != (cell.cell_type == "code"):
            yield f"the tag {tag} is on the wrong kind of cell"
        if tag in COMPANIONS and COMPANIONS[tag] not in tags(cell):
            yield f"a cell tagged {tag} must also be tagged {COMPANIONS[tag]}"
        for triple in (triple for triple in TRIPLES if tag in triple and tag != "explorer"):
            first = index - triple.index(tag)
            row = cells[max(first, 0) : first + 3]
            if len(row) < 3 or any(t not in tags(c) for t, c in zip(triple, row, strict=True)):
                yield f"{', '.join(triple)} must be three cells in a row"
    if "derivation" in tags(cell):
        folds = cells[index + 2 : index + 3]
        if not any(STEPS.search(fold.source) for fold in folds):
            yield "a derivation's solution must start with numbered steps, one to a line"
    for paragraph in cell.source.split("\n\n"):
        if paragraph.count("<span") != paragraph.count("</span>"):
            yield "a <span> must end in the paragraph in which it starts"
    for key in ("stops", "moves"):
        if key in cell.metadata and not explorer_name(cell):
            yield f"only an explorer's cell can have {key}"
    if "explorer" in tags(cell):
        if not explorer_name(cell):
            yield "an explorer's cell must end with lt.explore.name(...)"
        if len(stored.pictures(cell)) != 1:
            yield "an explorer needs one still: refresh the lesson"


def _output_faults(cell: NotebookNode) -> Iterator[str]:
    if "execution" in cell.metadata:
        yield "it holds timestamps: refresh the lesson"
    texts = [cell.source]
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        texts += [output.get("text", ""), data.get("text/plain", ""), data.get("text/html", "")]
        if output.output_type == "error" or output.get("name") == "stderr":
            yield "it shows an error or a warning"
        if stored.WIDGET_VIEW in data:
            yield "it holds a widget, which would show 'model not found': refresh the lesson"
    if trace := MACHINE_TRACE.search(json.dumps(texts).replace("\\n", " ")):
        yield f"it holds a path or an address from one machine: {trace[0]!r}"
    if not all(map(stored.description, stored.pictures(cell))):
        yield 'its picture has no description: give the cell the metadata "alt", and refresh'
