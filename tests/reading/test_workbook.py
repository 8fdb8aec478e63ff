"""Excel workbooks."""

import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import LIMITS

ROWS = [["time", "failed"], [5.5, 1], [7, 0]]


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def edited(content, old, new):
    """The workbook with a change to its sheet's XML, as another program would have saved it."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(result := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            part = source.read(name)
            if name.endswith("sheet1.xml"):
                part = part.replace(b"<v></v>", b"<v/>").replace(b"<v />", b"<v/>")
                assert old in part
                part = part.replace(old, new)
            target.writestr(name, part)
    return result.getvalue()


def test_a_sheet_with_a_title_gaps_and_numbers_stored_as_text():
    rows = [["Pumps"], [], [None, "Tid (timer)", None, "Svikt"], [None, 1.234, None, True], []]
    data = lt.read(workbook(Data=[*rows, [None, "7,5", None, False]]))
    assert (data.time.tolist(), data.failed.tolist()) == ([1.234, 7.5], [True, False])
    assert data.unit == "timer"
    assert "Left out as empty: row 5." in data.notes[0]


def test_errors_give_the_sheets_own_row():
    with pytest.raises(lt.DataError, match=r"Row 6: 'time' is '2024-05-01'\. A spreadsheet"):
        lt.read(workbook(Data=[["Pumps"], [], *ROWS, [datetime.date(2024, 5, 1), 1]]))


def test_the_only_sheet_with_numbers_is_read():
    data = lt.read(
        workbook(About=[["Our test"]], Old=ROWS[:2], Data=ROWS, Empty=[], hidden=["Old"])
    )
    assert data.time.tolist() == [5.5, 7]
    assert "Sheet 'Data'; not read: 'About', 'Old' and 'Empty'." in data.notes[0]


def test_two_sheets_of_numbers_are_a_doubt():
    content = workbook(Spring=ROWS, Autumn=ROWS[:2])
    with pytest.raises(lt.DataError, match="sheet='Autumn'"):
        lt.read(content)
    assert lt.read(content, sheet="autumn").time.tolist() == [5.5]
    with pytest.raises(lt.DataError, match="Did you mean 'Autumn'"):
        lt.read(content, sheet="Autum")


def test_a_formula_counts_by_its_saved_value_and_never_as_empty():
    content = workbook(Data=[["start", "end"], [1, 2], [3, "=A3+1"]])
    with pytest.raises(lt.DataError, match=r"Row 3: 'end' is '=A3\+1'. The formula has no saved"):
        lt.read(content)
    assert lt.read(edited(content, b"<v/>", b"<v>4</v>")).end.tolist() == [2, 4]
    gave_empty_text = edited(content, b'<c r="B3">', b'<c r="B3" t="str">')
    assert lt.read(gave_empty_text).end.tolist() == [2, np.inf]


def test_dates_and_time_spans():
    new = datetime.datetime(2024, 2, 1)
    content = workbook(Data=[["start", "end"], [new, new + datetime.timedelta(hours=36)]])
    assert lt.read(content, time="end", since="start").time.tolist() == [1.5]
    content = workbook(Data=[["time"], [datetime.timedelta(hours=36)], [datetime.time(0, 30)]])
    assert lt.read(content, unit="hours").time.tolist() == [36, 0.5]


def test_csv_lines_in_the_first_column():
    data = lt.read(workbook(Data=[["time,failed"], ["5.5,1"], ["7,0"]]))
    assert (data.time.tolist(), data.failed.tolist()) == ([5.5, 7], [True, False])


@pytest.mark.parametrize("declared", [b"A1", b"A1:XFD1048576"])
def test_the_declared_size_is_not_trusted(declared):
    assert lt.read(edited(workbook(Data=ROWS), b"A1:B3", declared)).time.tolist() == [5.5, 7]


@pytest.mark.slow
def test_cells_absurdly_far_out_are_refused():
    with pytest.raises(lt.DataError, match="spans more than"):
        lt.read(edited(workbook(Data=ROWS), b'<row r="3"', b'<row r="4000000000"'))
    with pytest.raises(lt.DataError, match="1,000 columns"):
        lt.read(edited(workbook(Data=ROWS), b'r="B3"', b'r="XFD3"'))


def test_a_small_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    content = edited(workbook(Data=ROWS), b"<sheetData>", b"<sheetData>" + b" " * 2_000_000)
    monkeypatch.setitem(LIMITS, "bytes", 1_000_000)
    assert len(content) < 20_000
    with pytest.raises(lt.DataError, match="Unpacked, the file holds more than 1 MB"):
        lt.read(content)


def test_damaged_workbooks_and_other_archives():
    content = workbook(Data=ROWS)
    for damaged in (content[:2000], edited(content, b"</sheetData>", b"")):
        with pytest.raises(lt.DataError, match="damaged"):
            lt.read(damaged)
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as document:
        document.writestr("content.xml", "<table/>")
    with pytest.raises(lt.DataError, match=r"not \.xlsx"):
        lt.read(archive.getvalue())
