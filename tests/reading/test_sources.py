"""Paths, open files and DataFrames; our own data sets there and back; the limits on size."""

import gzip
import io
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import LIMITS

TEXT = "time,failed\n5,1\n7,0\n"


def assert_same(data, expected):
    for name in ("start", "end", "count", "truncated_below", "truncated_above"):
        np.testing.assert_array_equal(getattr(data, name), getattr(expected, name))


@pytest.mark.parametrize("name", lt.datasets.__all__)
def test_the_course_files_and_their_saved_frames(name, tmp_path):
    expected = getattr(lt.datasets, name)()
    expected = expected.pooled() if isinstance(expected, lt.Groups) else expected
    assert_same(lt.read(files("lifetime_teach.data") / "files" / f"{name}.csv"), expected)
    frame, path = expected.to_frame(), tmp_path / "saved.csv"
    assert_same(lt.read(frame), expected)
    for style in ({}, {"index": False}, {"sep": "\t"}, {"sep": " ", "na_rep": "*"}):
        frame.to_csv(path, **style)
        assert_same(lt.read(path), expected)
    frame.to_excel(tmp_path / "saved.xlsx")
    assert_same(lt.read(tmp_path / "saved.xlsx"), expected)


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "pumper på Ås.XLS"  # the content counts, not the extension
    path.write_text(TEXT, encoding="utf-8-sig")
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for source in (path, str(path), binary, text):
            data = lt.read(source)
            assert (data.time.tolist(), data.name) == ([5, 7], path.name)
        assert not binary.closed
        with pytest.raises(lt.DataError, match="already been read"):
            lt.read(binary)


def test_wrong_sources(tmp_path):
    (tmp_path / "pumps.csv").write_text(TEXT, encoding="utf-16")
    with (tmp_path / "pumps.csv").open(encoding="utf-8") as misopened:
        for source, error, message in [
            (tmp_path / "pump.csv", FileNotFoundError, "Did you mean .*pumps.csv"),
            (tmp_path, IsADirectoryError, "is a folder"),
            (TEXT, lt.DataError, "lt.read_text"),
            ([5, 7], TypeError, "right_censored"),
            (misopened, lt.DataError, "'rb'"),
            (io.BytesIO(), lt.DataError, "empty"),
            (gzip.compress(TEXT.encode()), lt.DataError, "an archive"),
            (
                b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16),
                lt.DataError,
                r"old Excel.*\.xlsx or \.csv",
            ),
            (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", lt.DataError, "not a table of text"),
            (b'[{"time": 5}]', lt.DataError, "JSON"),
            (TEXT.encode("utf-16")[:-1], lt.DataError, "not valid utf-16"),
        ]:
            with pytest.raises(error, match=message):
                lt.read(source)
    with pytest.raises(lt.DataError, match="name of a file"):
        lt.read_text("pumps.csv")


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({"time": [1.234, 7], "failed": [True, False]}),
        pd.DataFrame({"time": ["1,2340", " 7 "], "failed": pd.Categorical(["F", "S"])}),
        pd.DataFrame({"time": [1.234, None, 7], "failed": [1, None, 0]}).convert_dtypes(),
        pd.DataFrame({"time": [1.234, "7+"], "tags": [["a"], ["b"]]}),
        pd.DataFrame({"time": [1.234, 7], "failed": [np.True_, 0]}, dtype=object),
        pd.DataFrame({"time": [1.234, 7], "failed": [1, 0]}).set_index("time"),
        pd.Series([1.234, "7+"]),
    ],
)
def test_frames(frame):
    before = frame.copy()
    data = lt.read(frame)
    assert (data.time.tolist(), data.failed.tolist()) == ([1.234, 7], [True, False])
    assert frame.equals(before)


def test_a_frame_names_rows_by_number_and_index():
    frame = pd.DataFrame({"time": [5, np.nan], "failed": [1, 0]}, index=["a", "b"])
    with pytest.raises(lt.DataError, match=r"Row 2 \(index b\): 'time' is empty") as error:
        lt.read(frame)
    assert error.value.row == 1
    assert lt.read(frame, skip=2).time.tolist() == [5]


def test_a_frame_with_numbered_columns_dates_or_time_spans():
    assert lt.read(pd.DataFrame([[5, 1], [7, 0]]), time=0, censored=1).failed.tolist() == [0, 1]
    new = pd.to_datetime(["2024-03-30 12:00"]).tz_localize("Europe/Oslo")
    frame = pd.DataFrame({"new": new, "gone": new + pd.Timedelta(hours=36)})  # into summer time
    assert lt.read(frame, time="gone", since="new").time.tolist() == [1.5]
    assert lt.read(frame.gone - frame.new, unit="hours").time.tolist() == [36]


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("bytes", "time\n" + "5\n" * 200),
        ("rows", "time\n" + "5\n" * 400),
        ("cells", "time failed\n" + "5 1\n" * 150),
        ("cells", "time,failed" + ",x" * 20 + "\n" + "5,1\n" * 20),
        ("columns", "time" + ",x" * 300 + "\n5,1"),
        ("groups", "time,g\n" + "".join(f"5,{g}\n" for g in range(201))),
    ],
    ids=lambda value: value[:8],
)
def test_limits(limit, text, monkeypatch):
    monkeypatch.setitem(LIMITS, limit, 200)
    with pytest.raises(lt.DataError, match="which is the limit"):
        lt.read(text.encode(), by="g" if limit == "groups" else None)


def test_a_file_past_the_limit_is_not_opened(tmp_path, monkeypatch):
    path = tmp_path / "huge.csv"
    path.write_text(TEXT)
    monkeypatch.setitem(LIMITS, "bytes", 10)
    monkeypatch.delattr(type(path).__mro__[1], "open")
    with pytest.raises(lt.DataError, match="which is the limit"):
        lt.read(path)


def test_an_endless_stream_stops_at_the_limit(monkeypatch):
    class Endless:
        def read(self, size):
            return b"5\n" * (size // 2)

    monkeypatch.setitem(LIMITS, "bytes", 3_000_000)
    with pytest.raises(lt.DataError, match="more than 3 MB"):
        lt.read(Endless())
