"""The widgets through which a student hands in a table and answers the reader's questions."""

from collections.abc import Callable
from typing import Any

import ipywidgets

from ...data.groups import Groups
from ...data.lifetimes import Lifetimes
from ...display import escape
from ...reading.doubt import as_code
from ...reading.options import Options, as_list
from ..engine.view import close_widgets
from .own_table import OwnTable, split_advice

_ROLES = {
    "time": "Time",
    "failed": "Failed",
    "censored": "Censored",
    "start": "Start",
    "end": "End",
    "count": "Count",
    "truncated_below": "Truncated below",
    "truncated_above": "Truncated above",
    "by": "Group by",
    "ignore": "Leave unused",
}
_HINT = "CSV, text or xlsx, up to 10 MB."
# Jupyter drops a message above 10 MiB before it reaches Python, and the button would then wait for
# an answer for ever. So the browser must stop such a file. The button's file input is not in the
# page, and can only be reached as it is clicked.
_SIZE_GUARD = """window.ltSizeGuard ??= document.addEventListener('click', event => {
  const form = event.target.closest('.widget-upload')?.closest('.lt-form');
  if (form) HTMLInputElement.prototype.click = function () {
    delete HTMLInputElement.prototype.click;
    this.addEventListener('change', change => {
      const tooLarge = this.files[0]?.size > 1e7;
      form.querySelector('.lt-too-large').hidden = !tooLarge;
      if (tooLarge) change.stopImmediatePropagation();
    }, {capture: true, once: true});
    this.click();
  };
}, true) ?? true"""
_TOO_LARGE = f"""<img hidden alt="" src="data:," onerror="{_SIZE_GUARD}">
<p hidden class="lt-problem lt-too-large" role="alert">That file is larger than 10 MB, and was not
uploaded. Put it in the notebook's folder, and read it in a code cell with lt.read.</p>"""
_STYLE = """<style>
.lt-explorer .lt-form { display: block; margin-bottom: 0.5em; }
.lt-form .lt-row { flex-wrap: wrap; align-items: center; }
.lt-form .lt-source { display: grid; grid-template-columns: 1fr auto; }
.lt-form .lt-source .widget-textarea { grid-row: span 2; width: auto; height: auto; }
.lt-form textarea { font-family: monospace; white-space: pre; }
.lt-form .lt-source button { width: 12em; height: auto; }
.lt-form .widget-html-content { line-height: 1.4; min-width: 0; }
.lt-form p { margin: 0.2em 0; overflow-wrap: anywhere; }
.lt-form dl { display: grid; grid-template-columns: auto 1fr; gap: 0 1em; margin: 0.2em 0.8em;
  max-height: 9em; overflow: auto; }
.lt-form dt { font-weight: bold; }
.lt-form dd { margin: 0; }
.lt-form summary { cursor: pointer; }
.lt-form pre { max-height: 8em; overflow: auto; user-select: all; }
.lt-form .lt-problem { border-left: 4px solid #d55e00; padding-left: 0.6em; }
.lt-form .lt-row button { width: auto; height: auto; white-space: normal; text-align: left; }
.lt-form .lt-row .widget-dropdown { flex: 0 1 32%; width: auto; min-width: 17em; }
.lt-form .lt-row .widget-label { width: 9em; }
/* In the lecture hall, the picture needs the room. */
#hall .lt-form :is(small, details, .lt-notes, .widget-checkbox) { display: none; }
#hall .lt-form textarea { height: 4em; }
</style>"""


class Form:
    """Calls `changed(table, group)` whenever there is something else to draw."""

    def __init__(self, table: OwnTable, changed: Callable[[OwnTable, str | None], None]) -> None:
        self._changed = changed
        self._filling = False  # True while the code, and not the student, sets the menus
        self.upload = ipywidgets.FileUpload(description="Upload a file")
        self.paste = ipywidgets.Textarea(
            value=table.content if isinstance(table.content, str) and not table.name else "",
            placeholder="Paste a table here, with its header",
            rows=4,
            continuous_update=False,
        )
        self.read = ipywidgets.Button(description="Read the box")
        self.status, self.code = ipywidgets.HTML(), ipywidgets.HTML()
        self.answers = _box([], "lt-row", "lt-answers")
        self.columns = {
            role: ipywidgets.Dropdown(description=label) for role, label in _ROLES.items()
        }
        self.group = ipywidgets.Dropdown(description="Show group")
        self._fold = ipywidgets.Checkbox(description="Choose the columns myself", indent=False)
        self._menus = _box(list(self.columns.values()), "lt-row")
        self._menus.layout.display = "none"
        source = _box([self.paste, self.upload, self.read], "lt-source")
        hint = ipywidgets.HTML(f"{_STYLE}<small>{_HINT}</small>{_TOO_LARGE}")
        parts = [source, hint, self.status, self.answers, self.code]
        self.root = _box([*parts, _box([self._fold, self.group], "lt-row"), self._menus], "lt-form")
        self._fill(table)

        self.upload.observe(self._uploaded, "value")
        self.paste.observe(self._pasted, "value")
        self.read.on_click(self._pasted)
        self.group.observe(self._group_chosen, "value")
        self._fold.observe(self._folded, "value")
        for role, menu in self.columns.items():
            menu.observe(lambda change, role=role: self._column_chosen(role, change.new), "value")

    def _uploaded(self, change: Any) -> None:
        if not change.new:
            return
        if isinstance(change.new, dict):  # ipywidgets 7
            name, file = list(change.new.items())[-1]
        else:
            name, file = change.new[-1]["name"], change.new[-1]
            self.upload.value = ()  # so that the same file can be handed in again
        self.status.value = _plain_html(f"<p>Reading {escape(name)}…</p>")
        self._show(OwnTable(bytes(file["content"]), name, {}))

    def _pasted(self, _: Any) -> None:
        # A click on the button also ends the editing, so the same text may come twice.
        if self._table.content is not self.paste.value:
            self._show(OwnTable(self.paste.value, "", {}))

    def _column_chosen(self, role: str, name: str) -> None:
        if self._filling:
            return
        choice = {role: [name] if role == "ignore" else name or None}
        arguments = Options(self._table.arguments).completed(choice)
        self._show(self._table.with_arguments(arguments))

    def _group_chosen(self, change: Any) -> None:
        if not self._filling:
            self.status.value = _plain_html(_status(self._table, change.new))
            self._changed(self._table, change.new)

    def _folded(self, change: Any) -> None:
        self._menus.layout.display = None if change.new else "none"

    def _show(self, table: OwnTable) -> None:
        self._fill(table)
        self._changed(table, self.group.value)

    def _fill(self, table: OwnTable) -> None:
        self._table = table
        self._filling = True
        try:
            for role, menu in self.columns.items():
                chosen = next(iter(as_list(table.arguments.get(role))), "")
                unset = "(none)" if role in ("by", "ignore") else "(automatic)"
                menu.options = [(unset, ""), *((name, name) for name in table.columns)]
                menu.value = chosen if chosen in table.columns else ""
            groups = list(table.data) if isinstance(table.data, Groups) else []
            self.group.options = groups
            self.group.value = groups[0] if groups else None
            self.group.layout.display = None if groups else "none"
        finally:
            self._filling = False
        self.status.value = _plain_html(_status(table, self.group.value))
        self.code.value = _plain_html(_code(table))
        ways = {words[0].upper() + words[1:]: way for words, way in table.choices.items()}
        if table.arguments:
            ways["Undo my choices"] = dict.fromkeys(table.arguments)
        earlier = self.answers.children
        self.answers.children = [self._answer(*way) for way in ways.items()]
        close_widgets(earlier)

    def _answer(self, words: str, arguments: dict[str, Any]) -> ipywidgets.Button:
        button = ipywidgets.Button(description=words, tooltip=as_code(arguments))
        button.on_click(lambda _: self._show(self._table.with_arguments(arguments)))
        return button


def _status(table: OwnTable, group: str | None) -> str:
    sample = table.sample(group)
    if table.data is None or sample is None:
        return _question(table)
    name = f"<strong>{escape(table.describe(group) or 'The table')}</strong>"
    unit = f", in {escape(sample.unit)}" if sample.unit else ""
    status = f'<p role="status">{name}{unit}. <strong>{_counts(sample)}</strong>.</p>'
    if isinstance(table.data, Groups):
        whole = f"All {len(table.data)} groups together have {_counts(table.data.pooled())}."
        status += f"<p>Only this group is fitted below. {whole}</p>"
    notes = [split_advice(note)[0] for note in table.data.notes]
    assumed = [note for note in notes if note.startswith("Assumed")]
    others = " ".join(note for note in notes if note not in assumed)
    status += f'<p class="lt-notes">{escape(others)}</p>'
    return status + "".join(f'<p class="lt-problem">{escape(note)}</p>' for note in assumed)


def _counts(data: Lifetimes) -> str:
    kinds = data.counts()["units"].drop("all").rename({"exact": "failed at a known time"})
    counts = ", ".join(f"{units:,} {kind}" for kind, units in kinds.items())
    return f"{data.units:,} unit{'' if data.units == 1 else 's'}: {counts}"


def _question(table: OwnTable) -> str:
    name = f"<strong>{escape(table.name or 'The table')}</strong>"
    problem = split_advice(table.problem)[0]
    if table.choices:
        problem += " If one of the buttons below is right, press it."
    columns = [f"<dt>{escape(c)}</dt><dd>{escape(v)}</dd>" for c, v in table.columns.items()]
    alert = f'<p class="lt-problem" role="alert">{name}: {escape(problem)}</p>'
    return f"{alert}<dl>{''.join(columns)}</dl>"


def _code(table: OwnTable) -> str:
    if table.data is None:
        advice = split_advice(table.problem)[1]
        summary = "<summary>If you read the table in code</summary>"
        return f"<details>{summary}<p>{escape(advice)}</p></details>" if advice else ""
    if not table.code:
        return ""
    where = " An uploaded file must first be put in the notebook's folder." * bool(table.name)
    return (
        "<details><summary>The same in code</summary>"
        f"<p>Click the code to select it, and copy it to a cell.{where}</p>"
        f"<pre>{escape(table.code)}</pre></details>"
    )


def _plain_html(inner: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore">{inner}</div>' if inner else ""


def _box(children: list[ipywidgets.Widget], *classes: str) -> ipywidgets.Box:
    box = ipywidgets.Box(children)
    for name in classes:
        box.add_class(name)
    return box
