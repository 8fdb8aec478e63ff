"""Reports that show as HTML in a notebook and as aligned text in a terminal."""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

Section = tuple[str, pd.DataFrame]


class Reportable:
    """Gives a class both displays, from the title, tables and notes that `_report` returns."""

    def _report(self) -> tuple[str, Sequence[Section], Sequence[str]]:
        raise NotImplementedError

    def __repr__(self) -> str:
        title, sections, notes = self._report()
        tables = [
            f"{heading}\n{_as_text(table).to_string()}".lstrip("\n") for heading, table in sections
        ]
        return "\n\n".join([title, *tables, *(["\n".join(notes)] if notes else [])])

    def _repr_html_(self) -> str:
        title, sections, notes = self._report()
        parts = [f"<p><strong>{escape(title)}</strong></p>"]
        parts += [_html_table(heading, _as_text(table)) for heading, table in sections]
        parts += [f"<p>{escape(note)}</p>" for note in notes]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def escape(text: object) -> str:
    """Text that stays text in HTML. A dollar sign alone in a span cannot open a formula."""
    return html.escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def number(value: Any) -> str:
    """Six significant digits, as the lectures print them; words and whole counts as they are."""
    if not isinstance(value, float | np.floating):
        return str(value)
    if np.isnan(value):
        return ""
    if np.isinf(value):
        return "∞" if value > 0 else "-∞"
    return f"{value:.0f}" if 999_999 < abs(float(value)) < 1e10 else f"{value:.6g}"


def _as_text(table: pd.DataFrame) -> pd.DataFrame:
    return table.astype(object).map(number)


def _html_table(heading: str, table: pd.DataFrame) -> str:
    def row(label: object, cells: Sequence[Any], tag: str) -> str:
        inner = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells)
        return f'<tr><th style="text-align:left">{escape(label)}</th>{inner}</tr>'

    head = row(heading, list(table.columns), "th")
    body = "".join(row(label, cells, "td") for label, *cells in table.itertuples())
    return f'<table style="margin-left:0"><thead>{head}</thead><tbody>{body}</tbody></table>'
