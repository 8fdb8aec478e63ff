"""The stored outputs of a notebook's cells, and the pictures pasted into its text, as HTML."""

import base64
import hashlib
import io
from urllib.parse import quote

from markupsafe import Markup
from nbformat import NotebookNode
from PIL import Image

from .. import stored
from . import markup
from .folder import Folder
from .pages import render

_SUFFIXES = {"image/png": "png", "image/jpeg": "jpg", "image/gif": "gif", "image/svg+xml": "svg"}
_TEXT = Markup('<pre class="scrolls">{}</pre>')
_WIDGET = Markup('<p class="notice">These controls work only in Jupyter.</p>')


def shown(output: NotebookNode, cell: NotebookNode, folder: Folder) -> Markup:
    data = output.get("data", {})
    if kind := next((kind for kind in _SUFFIXES if kind in data), None):
        alt = stored.description(output) or cell.metadata.get(
            "alt", "The figure that this code draws"
        )
        size = {} if kind == "image/svg+xml" else _size(output, kind)
        return render("picture", address=_write(kind, data[kind], folder), alt=alt, size=size)
    if "text/html" in data:
        return Markup(data["text/html"])
    if text := data.get("text/markdown") or data.get("text/latex"):
        return markup.markdown(text)
    if stored.WIDGET_VIEW in data:
        return _WIDGET
    if output.output_type == "error":
        return _TEXT.format(f"{output.ename}: {output.evalue}")
    return _TEXT.format((output.get("text") or data.get("text/plain", "")).rstrip())


def with_attachments(cell: NotebookNode) -> str:
    """The cell's Markdown, in which each pasted picture has an address that holds the picture."""
    source = cell.source
    for name, data in cell.get("attachments", {}).items():
        for kind in data.keys() & _SUFFIXES.keys():
            address = f"data:{kind};base64,{base64.b64encode(_decoded(data[kind])).decode()}"
            for spelling in (name, quote(name)):
                source = source.replace(f"attachment:{spelling}", address)
    return source


def _decoded(content: str) -> bytes:
    return content.encode() if content.lstrip().startswith("<") else base64.b64decode(content)


def _write(kind: str, encoded: str, folder: Folder) -> str:
    """Write the picture, and give its address from a lesson's page."""
    content = _decoded(encoded)
    address = f"pictures/{hashlib.sha256(content).hexdigest()[:12]}.{_SUFFIXES[kind]}"
    folder.write(address, content)
    return f"../{address}"


def _size(output: NotebookNode, kind: str) -> dict[str, int]:
    width, height = Image.open(io.BytesIO(_decoded(output.data[kind]))).size
    shown_width = int(output.metadata.get(kind, {}).get("width", width))
    return {"width": shown_width, "height": round(height * shown_width / width)}
