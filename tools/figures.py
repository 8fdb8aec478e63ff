"""Builds figures/ from the pictures that the lessons hold, so that no drawing code is repeated."""

import base64
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from lifetime_teach.classroom.workbook.shipped import lessons

from . import hygiene, stored

FOLDER = Path(__file__).resolve().parents[1] / "figures"
INTRODUCTION = """\
# Figures

The course's main figures, for slides. `python -m tools.refresh` builds this folder from the
lessons, so do not edit it. For another position of the sliders, or for PDF or SVG, open the
explorer and choose **Save as…**.

![The θ slider is dragged, and a point follows it along the likelihood curve](slider.gif)

That is [slider.gif](slider.gif); [slider.png](slider.png) is its first frame.
"""


def build() -> None:
    FOLDER.mkdir(exist_ok=True)
    for old in FOLDER.glob("[0-9][0-9]_*.png"):
        old.unlink()
    index = [INTRODUCTION]
    for lesson in lessons():
        notebook = stored.read(lesson)
        title = notebook.cells[0].source.partition("\n")[0].removeprefix("# ")
        rows = []
        for name, picture in named_pictures(lesson.name[:2], notebook):
            (FOLDER / name).write_bytes(base64.b64decode(picture.data["image/png"]))
            words = " ".join(stored.description(picture).replace("|", r"\|").split())
            thumbnail = f'<img src="{name}" alt="{name}" width="320">'
            rows.append(f"| [{thumbnail}]({name}) | {words} |")
        if rows:
            heading = f"## [{title}](../notebooks/{lesson.name})\n"
            index += [heading, "| Figure | What it shows |", "| --- | --- |", *rows, ""]
    (FOLDER / "README.md").write_text("\n".join(index), encoding="utf-8", newline="\n")


def named_pictures(number: str, notebook: NotebookNode) -> Iterator[tuple[str, NotebookNode]]:
    """Each explorer's still, and each plot whose cell has the metadata "figure", by file name."""
    names: list[str] = []
    seen = set()
    for cell in notebook.cells:
        name = cell.metadata.get("figure") or hygiene.explorer_name(cell) or ""
        for picture in stored.pictures(cell) if name else []:
            if picture.data["image/png"] in seen:
                continue
            seen.add(picture.data["image/png"])
            names.append(name)
            repeat = f"_{names.count(name)}" if names.count(name) > 1 else ""
            yield f"{number}_{name}{repeat}.png", picture
