"""Random tables: right when well formed, and never any error but a DataError."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifetime_teach as lt

seeded = settings(derandomize=True, deadline=None, max_examples=200, database=None)
rows = st.lists(st.tuples(st.integers(1, 10**9), st.booleans()), min_size=1, max_size=5)


@seeded
@given(
    rows,
    st.integers(0, 4),
    st.sampled_from([(".", ""), (",", ""), (".", ","), (",", "."), (",", "\xa0")]),
    st.sampled_from([";", "\t", ",", " ", "|"]),
    st.booleans(),
)
def test_numbers_are_read_right_or_the_decimal_mark_is_asked_for(rows, places, marks, gap, flip):
    times = [digits / 10**places for digits, _ in rows]
    cells = [f"{t:,.{places}f}".translate({46: marks[0], 44: marks[1]}) for t in times]
    cells = [f'"{cell}"' if gap in cell else cell for cell in cells]
    table = [("time", "failed"), *((c, str(int(f))) for c, (_, f) in zip(cells, rows, strict=True))]
    text = "\n".join(gap.join(row[::-1] if flip else row) for row in table)
    try:
        data = lt.read_text(text)
    except lt.DataError as doubt:
        assert f"decimal={marks[0]!r}" in str(doubt)
        data = lt.read_text(text, decimal=marks[0])
    if marks[1] == "." and data.time.tolist() != times:
        # The one assumption: with no semicolons and no sign of thousands, 1.234 is a decimal.
        assert gap != ";"
        assert any("Assumed: a point marks decimals" in note for note in data.notes)
    else:
        assert data.time.tolist() == times
    assert data.failed.tolist() == [failed for _, failed in rows]


CELLS = """time failed censored start end count n entry status x 0 1 2 5 7+ 7* <3 -1 1,234 1.234 2,5
    1e999 * NA F S yes Total 2024-01-05 31/02/2024 1:30:00 # (h) h " ' =A1 ² ٣"""
lines = st.lists(st.lists(st.sampled_from([*CELLS.split(), "", " "]), max_size=4), max_size=6)


@pytest.mark.filterwarnings("ignore::lifetime_teach.LifetimeWarning")
@seeded
@given(
    st.sampled_from(["", "time", "time failed", "start end x"]), lines, st.sampled_from(";,\t |")
)
def test_any_jumble_is_read_or_refused_and_so_is_each_choice(header, lines, gap):
    text = "\n".join(gap.join(line) for line in [header.split(), *lines])
    try:
        assert len(lt.read_text(text)) > 0
    except lt.DataError as error:
        for choice in getattr(error, "choices", {}).values():
            with contextlib.suppress(lt.DataError):
                assert len(lt.read_text(text, **choice)) > 0
