"""An explorer's life in a notebook: what its cell stores, and what a second run clears away."""

import base64
import io
import uuid
import weakref
from typing import Any, NamedTuple

import ipywidgets
from IPython import get_ipython
from IPython.display import publish_display_data
from PIL import Image

_WIDGET = "application/vnd.jupyter.widget-view+json"
_SHOWN_WIDTH = 810  # CSS pixels

# Without cell ids, the same code may be a second run or another cell, so a few are spared.
_TWINS_SPARED = 3


class Run(NamedTuple):
    cell: str
    request: str


# Only for tidying up: explorers know nothing of each other.
_on_screen: weakref.WeakKeyDictionary[Any, Run] = weakref.WeakKeyDictionary()

# JupyterLab opens a saved notebook in one of two ways. If it does not trust the notebook, it drops
# this style and shows the still stored beside the widget. If it does, it puts "model not found"
# where the widget was, and this style covers those words with the still.
_COVER = """<style id="{id}">
.jp-OutputArea-child:has(#{id}) {{ display: none; }}
.jp-OutputArea-child:has(#{id}) + * > .jp-OutputArea-output.lm-Panel:not(:has(*)) {{
  font-size: 0; max-width: {width}px;
  background: url(data:image/png;base64,{png}) top/100% no-repeat;
}}
.jp-OutputArea-child:has(#{id}) + * > .jp-OutputArea-output.lm-Panel:not(:has(*))::before {{
  content: "To make this figure move, press “Start the sliders” or choose Run > Run All Cells.";
  display: block;
  font-size: 14px; padding-top: {shape:.1%};
}}
</style>"""


def close_earlier_runs() -> Run | None:
    """Close the explorers left by earlier runs of the running cell, and by deleted cells.

    Nothing else would: both ipywidgets and IPython's `Out` keep them alive.
    """
    request = _request()
    metadata = request.get("metadata", {})
    cell = metadata.get("cellId") or request.get("content", {}).get("code")
    if not cell:
        return None
    now = Run(cell, request["header"]["msg_id"])
    gone = {cell, *metadata.get("deletedCells", ())}
    earlier = list(dict.fromkeys(r for r in _on_screen.values() if r.cell in gone and r != now))
    stale = earlier if "cellId" in metadata else earlier[:-_TWINS_SPARED]
    for explorer, run in list(_on_screen.items()):
        if run in stale:
            explorer.close()
            del _on_screen[explorer]
    return now


def close_at_next_run(explorer: Any, origin: Run | None) -> None:
    if origin is not None:
        _on_screen[explorer] = origin


def show(widget: ipywidgets.Widget, png: bytes, text: str, description: str) -> None:
    """Display one output that is the live widget, the still or the text, as its reader is able."""
    # A palette makes the still a third of the size, and these figures have few colours.
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    file = io.BytesIO()
    picture.quantize(128, Image.Quantize.MAXCOVERAGE).save(file, "png")
    still = base64.b64encode(file.getvalue()).decode()
    if "cellId" in _request().get("metadata", {}):
        shape = picture.height / picture.width
        cover = _COVER.format(
            id=f"lt{uuid.uuid4().hex}", png=still, width=_SHOWN_WIDTH, shape=shape
        )
        publish_display_data({"text/html": cover})
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    publish_display_data(
        {_WIDGET: view, "image/png": still, "text/plain": text},
        metadata={"image/png": {"width": _SHOWN_WIDTH, "alt": description}},
    )


def _request() -> dict[str, Any]:
    """The message that the kernel is answering; empty outside a kernel."""
    kernel: Any = getattr(get_ipython(), "kernel", None)
    return kernel.get_parent() if hasattr(kernel, "get_parent") else {}
