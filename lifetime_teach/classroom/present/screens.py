"""Picks from a notebook, by its cells' tags and slide types, what the lecture hall sees."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

NOTHING_TO_PRESENT = (
    "has nothing to present: no code cell tagged 'explorer', no Markdown cell tagged 'predict', "
    "and no cell whose Slide Type is Slide. In JupyterLab, set a cell's tags or Slide Type in the "
    "right sidebar, under Common Tools."
)
# Plain figures are enlarged to fill the screen, so they need more pixels than in a notebook.
_SHARP_FIGURES = "%config InlineBackend.print_figure_kwargs = {'bbox_inches': 'tight', 'dpi': 220}"
_TAGS = {
    "code": ("setup", "explorer"),
    "markdown": ("predict", "reveal", "derivation"),
}
# An item goes on over indented and empty lines, and over lines that follow it without a gap.
_NUMBERED_ITEM = re.compile(r"^\d+\. .*(?:\n+[ \t]+.*|\n(?!\d+\. |```|</details>).+)*\n*", re.M)


@dataclass
class Selection:
    """The cells that the hall runs or shows. Their metadata give each one's screen and role."""

    cells: list[NotebookNode] = field(default_factory=list)
    screens: int = 0
    left_out: int = 0  # cells that have neither a tag of ours nor a slide type

    def new_screen(self) -> int:
        self.screens += 1
        return self.screens

    def add(self, cell: NotebookNode, role: str, screen: int = 0) -> NotebookNode:
        """Keep a copy of the cell, without its outputs. Screen 0 is never shown."""
        make = new_code_cell if cell.cell_type == "code" else new_markdown_cell
        copy = make(cell.source, metadata={"role": role, "screen": screen})
        if "attachments" in cell:
            copy.attachments = cell.attachments
        self.cells.append(copy)
        return copy


def read_notebook(path: Path) -> NotebookNode:
    try:
        return nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a Jupyter notebook. Give an .ipynb file.") from error


def for_the_hall(notebook: NotebookNode) -> NotebookNode:
    """The notebook that Voilà runs, and that the template lays out as screens."""
    headings = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    first_heading = next((text for text in headings if text.startswith("# ")), "")
    metadata = {
        "title": first_heading.partition("\n")[0].removeprefix("# "),
        "nothing_to_present": NOTHING_TO_PRESENT,
        "kernelspec": {"name": "python3", "language": "python", "display_name": "Python 3"},
    }
    start = new_code_cell(_SHARP_FIGURES, metadata={"role": "setup", "screen": 0})
    cells = select(notebook.cells).cells
    for cell in cells:
        if cell.metadata.role == "explorer":
            # Voilà sends no cell ids. The same code again would close the explorer made before.
            cell.source += f"\n# screen {cell.metadata.screen}"
    return new_notebook(cells=[start, *cells], metadata=metadata)


def select(cells: list[NotebookNode]) -> Selection:
    """Sort the cells into screens. docs/presenting.md gives the rules."""
    selection = Selection()
    question = None  # a question that has met neither its explorer nor its answer
    unanswered = 0  # the screen to which an answer would belong
    slide = 0  # the screen to which a fragment would belong
    slide_ends_at = 0  # the index of that screen's last cell
    for index, cell in enumerate(cells):
        kind = kind_of(cell)
        follows_slide = slide and slide_ends_at == index - 1
        if kind == "setup":
            selection.add(cell, "setup")
        elif kind == "predict":
            slide, unanswered = 0, selection.new_screen()
            question = selection.add(cell, "question", unanswered)
        elif kind == "explorer":
            if question is None or unanswered != selection.screens:
                unanswered = selection.new_screen()
            if question is not None:
                question.metadata.screen = unanswered
            _add_explorer(selection, cell, unanswered)
            slide, question = 0, None
        elif kind == "reveal":
            selection.add(cell, "answer", unanswered or selection.new_screen())
            slide, question, unanswered = 0, None, 0
        elif kind == "derivation":
            _add_derivation(selection, cell, cells[index + 1 :])
            slide = 0
        elif kind in ("slide", "subslide", "fragment", "-") or (follows_slide and _goes_on(cell)):
            if kind in ("slide", "subslide") or not slide:
                slide, kind = selection.new_screen(), "slide"
            selection.add(cell, "fragment" if kind == "fragment" else "slide", slide)
            slide_ends_at = index
        elif kind not in ("skip", "notes") and cell.source.strip():
            selection.left_out += 1
    selection.screens = len({cell.metadata.screen for cell in selection.cells} - {0})
    return selection


def kind_of(cell: NotebookNode) -> str:
    """The cell's tag, if it is one of ours, or else its slide type. It may have neither."""
    if cell.cell_type not in _TAGS:
        return ""
    tags = [tag for tag in _TAGS[cell.cell_type] if tag in cell.metadata.get("tags", [])]
    slide_type = cell.metadata.get("slideshow", {}).get("slide_type") or ""
    if "setup" in tags:
        return "setup"
    if slide_type in ("skip", "notes") or not tags:
        return slide_type
    return tags[0]


def _goes_on(cell: NotebookNode) -> bool:
    """Whether a cell with no slide type belongs to the slide just before it.

    In Jupyter's slide shows every such cell does, but one slide must not take in a whole lesson.
    """
    plain = cell.cell_type == "markdown" and not kind_of(cell) and not cell.metadata.get("tags")
    return plain and not cell.source.startswith("#")


def _add_explorer(selection: Selection, cell: NotebookNode, screen: int) -> None:
    selection.add(cell, "explorer", screen)
    moves, stops = cell.metadata.get("moves"), cell.metadata.get("stops", {})
    if moves or stops:
        code = f"import {__package__}.moves as _moves\n_moves.offer_moves({moves!r}, {stops!r})"
        selection.add(new_code_cell(code), "moves", screen)


def _add_derivation(selection: Selection, cell: NotebookNode, later: list[NotebookNode]) -> None:
    """The problem, and then each item of the numbered list as a fragment."""
    if "exercise" in cell.metadata.tags:
        before, after = _problem(cell.source), ""
        _, steps, _ = _split_at_list(_solution(later))
    else:
        before, steps, after = _split_at_list(cell.source)
    screen = selection.new_screen()
    selection.add(new_markdown_cell(before), "slide", screen)
    for text in filter(str.strip, [*steps, after]):
        selection.add(new_markdown_cell(text), "fragment", screen)


def _problem(task: str) -> str:
    """An exercise's heading and first paragraph, with any displayed formulas that follow it."""
    paragraphs = task.strip().split("\n\n")
    end = 2 if paragraphs[0].startswith("#") else 1
    while end < len(paragraphs) and paragraphs[end].startswith("$$"):
        end += 1
    return "\n\n".join(paragraphs[:end])


def _solution(later: list[NotebookNode]) -> str:
    """The last fold of the exercise's solution cell. The folds before it are hints."""
    for cell in later:
        tags = cell.metadata.get("tags", [])
        if "exercise" in tags:
            break
        if "solution" in tags:
            return cell.source.rpartition("</summary>")[2]
    return ""


def _split_at_list(text: str) -> tuple[str, list[str], str]:
    """The text before the first numbered list, the list's items, and the text after it."""
    item = _NUMBERED_ITEM.search(text)
    if item is None:
        return text, [], ""
    start, end = item.span()
    steps: list[str] = []
    while item is not None:
        # Markdown lets every item be written "1.", but here each is a list of its own.
        steps.append(re.sub(r"\d+", str(len(steps) + 1), item[0].rstrip(), count=1))
        end = item.end()
        item = _NUMBERED_ITEM.match(text, end)
    return text[:start], steps, text[end:]
