"""Runs a lesson, and puts it in the form in which it is committed."""

import base64
import hashlib
import io
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from PIL import Image

from lifetime_teach.classroom.workbook.kernel import own_kernel

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
# The rest of a cell's metadata is timestamps and the state of someone's editor.
CELL_METADATA = ("tags", "alt", "figure", "stops", "moves", "slideshow", "jupyter")


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def refresh(path: Path) -> None:
    """Run the notebook in a fresh kernel and store it. If a cell raises, the file is unchanged."""
    notebook = read(path)
    client = NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=600,
        coalesce_streams=True,
        store_widget_state=False,
        extra_arguments=["--InlineBackend.figure_formats=retina", "--log-level=ERROR"],
    )
    with own_kernel(), scratch_folder(path) as folder:
        client.execute(cwd=folder)
    tidy(notebook)
    nbformat.validate(notebook)
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


@contextmanager
def scratch_folder(lesson: Path) -> Iterator[str]:
    """A place to run a lesson, with its data files, so that what it saves is not shipped."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        if (lesson.parent / "data").is_dir():
            shutil.copytree(lesson.parent / "data", Path(folder, "data"))
        yield folder


def tidy(notebook: NotebookNode) -> None:
    """Leave only what is the same on every run, and what shows without a kernel."""
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    ids: set[str] = set()
    for cell in notebook.cells:
        cell.id = _stable_id(cell, ids)
        ids.add(cell.id)
        cell.metadata = {key: cell.metadata[key] for key in CELL_METADATA if cell.metadata.get(key)}
        for output in cell.get("outputs", []):
            # Without the widget's state, its view would show "model not found".
            output.get("data", {}).pop(WIDGET_VIEW, None)
        for picture in pictures(cell):
            picture.data["image/png"] = _with_palette(picture.data["image/png"])
            if "alt" in cell.metadata:
                picture.metadata.setdefault("image/png", {})["alt"] = cell.metadata["alt"]


def pictures(cell: NotebookNode) -> list[NotebookNode]:
    """The outputs of a cell that are pictures."""
    return [output for output in cell.get("outputs", []) if "image/png" in output.get("data", {})]


def description(picture: NotebookNode) -> str:
    """What a picture shows, for those who cannot see it."""
    return picture.metadata.get("image/png", {}).get("alt", "")


def _stable_id(cell: NotebookNode, taken: set[str]) -> str:
    """Ids that we gave are kept. An editor's random id is replaced by one made from the source."""
    candidate, seed = cell.get("id", ""), cell.source
    while candidate in taken or not re.fullmatch(r"cell-[0-9a-f]{8}", candidate):
        seed = hashlib.sha256(seed.encode()).hexdigest()
        candidate = f"cell-{seed[:8]}"
    return candidate


def _with_palette(encoded: str) -> str:
    """A chart looks the same in 256 colours, at a third of the size."""
    picture = Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA")
    opaque = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")
    smaller = io.BytesIO()
    opaque.quantize(256, dither=Image.Dither.NONE).save(smaller, "PNG", optimize=True)
    return base64.b64encode(smaller.getvalue()).decode()
