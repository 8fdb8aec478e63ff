"""Text stays text in a saved table, and numbers stay numbers."""

import csv

import openpyxl
import pandas as pd
import pytest

from lifetime_teach.reading.saving import save_table

FORMULAS = ["=2+3", "+A1", "-2+3", "@SUM(A1)", " =2+3", "\t=2+3"]


def table_with(text):
    """The text as a cell, a row's name, a column's name, and the name of the index."""
    return pd.DataFrame({text: [text], "x": [-1.5]}, index=pd.Index([text], name=text))


@pytest.mark.parametrize("text", [*FORMULAS, "#N/A", "007"])
def test_a_workbook_keeps_text_as_it_is(text, tmp_path):
    save_table(table_with(text), tmp_path / "table.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "table.xlsx").active.iter_rows()
    assert [[(cell.value, cell.data_type) for cell in row] for row in rows] == [
        [(text, "s"), (text, "s"), ("x", "s")],
        [(text, "s"), (text, "s"), (-1.5, "n")],
    ]


@pytest.mark.parametrize("text", [*FORMULAS, "Ås", "-20", "a;=2+3"])
def test_csv_marks_only_what_could_be_a_formula(text, tmp_path):
    save_table(table_with(text), tmp_path / "table.csv")
    safe = f"'{text}" if text in FORMULAS else text
    with (tmp_path / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file, quoting=csv.QUOTE_NONNUMERIC))
    assert rows == [[safe, safe, "x"], [safe, safe, -1.5]]


def test_wrong_calls_name_the_cure(tmp_path):
    with pytest.raises(ValueError, match=r"'\.csv', '\.xlsx'"):
        save_table(table_with("a"), tmp_path / "table.xls")
    with pytest.raises(TypeError, match="to_frame"):
        save_table("table.csv", table_with("a"))
