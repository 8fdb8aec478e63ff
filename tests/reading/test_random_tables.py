"""A random sample, written in any layout with extra columns, reads back right or is questioned."""

import io
import warnings
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import lifetime_teach as lt
from lifetime_teach.reading.doubt import MOST_CHOICES, Doubt

INF = np.inf
TIMES = ["time", "Hours", "Thousands of Cycles", "Levetid (timer)", "rectime", "wear"]
COUNTS = ["count", "Freq", "qty_units", "Number in Group", "Anzahl", "w"]
FLAGS = [
    ("failed", 1, 0),
    ("censored", "n", "y"),
    ("status", 2, 1),
    ("cens", 0, 1),
    ("State", "F", "S"),
    ("Censoring Indicator", "Failed", "Right"),
    ("result", "dead", "alive"),
]


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


def sample(rng):
    """Different times in rising order, and which of them are failures: some, but not all."""
    rows = rng.integers(8, 30)
    time = np.sort(rng.choice(np.arange(20, 900), rows, replace=False)) / pick(rng, [1, 1, 4])
    return time, rng.permutation(np.arange(rows) < rng.integers(3, rows - 2))


# Each layout gives its columns, and the truth as rows of (start, end, count, entry).


def flags(rng):
    (time, failed), (name, yes, no) = sample(rng), pick(rng, FLAGS)
    columns = {pick(rng, TIMES): time, name: [yes if f else no for f in failed]}
    count, entry = np.ones(len(time)), np.full(len(time), -INF)
    if rng.random() < 0.4:
        many = rng.integers(9, 300, len(time))
        count = np.where(failed, rng.choice([1, 1, 1, 2], len(time)), many)
        count[failed.argmax()] = 1
        columns[pick(rng, COUNTS)] = count
    if rng.random() < 0.3:
        entry = np.floor(time * rng.uniform(0.5, 0.95, len(time)))
        columns[pick(rng, ["entry", "ageentry", "Truncation Time", "first seen"])] = entry
    return columns, (time, np.where(failed, time, INF), count, entry)


def plus_signs(rng):
    time, failed = sample(rng)
    cells = [f"{t:g}" if f else f"{t:g}+" for t, f in zip(time, failed, strict=True)]
    return {pick(rng, TIMES): cells}, (time, np.where(failed, time, INF), 1, -INF)


def kinds(rng):
    time, failed = sample(rng)
    words = ["Left", "Failed", "Interval"][: pick(rng, [2, 3])]
    kind = np.where(failed, rng.choice(words, len(time)), pick(rng, ["Right", "Suspended"]))
    upper, count = np.where(kind == "Interval", time + 10, time), rng.integers(1, 40, len(time))
    columns = {pick(rng, TIMES): time}
    if "Interval" in words:
        low, high = pick(rng, [("Hours Lower", "Hours Upper"), ("start", "end"), ("L", "U")])
        columns = {low: time, high: upper}
    columns |= {pick(rng, ["Censoring Indicator", "Status", "Type"]): kind, "Count": count}
    return columns, (
        np.where(kind == "Left", -INF, time),
        np.where(failed, upper, INF),
        count,
        -INF,
    )


def open_ends(rng):
    time, failed = sample(rng)
    start = np.append(-INF, time[1:])
    end = np.where(failed | (start == -INF), time + rng.choice([0, 10], len(time)), INF)
    low, high = pick(rng, [("start", "end"), ("left", "right"), ("Days Lower", "Days Upper")])
    columns = {low: np.where(start > 0, start, np.nan), high: np.where(end < INF, end, np.nan)}
    return columns, (start, end, 1, -INF)


def inspections(rng):
    time, _ = sample(rng)
    total = rng.integers(20, 80, len(time))
    found = rng.binomial(total, np.linspace(0.01, 0.6, len(time)))
    names = pick(rng, [("inspected", "failed"), ("Number tested", "Cracked"), ("n", "failures")])
    columns = {pick(rng, TIMES[:4]): time, names[0]: total, names[1]: found}
    low, high = np.full(len(time), -INF), np.full(len(time), INF)
    return columns, (np.r_[low, time], np.r_[time, high], np.r_[found, total - found], -INF)


def two_lists(rng):
    time, failed = sample(rng)
    columns = {pick(rng, TIMES[:4]): np.where(failed, time, np.nan)}
    columns[pick(rng, ["Runout", "Suspension time", "other"])] = np.where(failed, np.nan, time)
    return columns, (time, np.where(failed, time, INF), 1, -INF)


def with_extras(rng, columns):
    rows = len(next(iter(columns.values())))
    extras = {
        "id": np.arange(1, rows + 1),
        "Side": rng.choice(["left", "right"], rows),
        "treated": rng.choice(["y", "n"], rows),
        "temperature": rng.choice([150, 170, 190], rows),
        "dose2": rng.uniform(0, 3, rows).round(2),
        "remark": rng.choice(["as new", "rig 2, left", "see log", "to do"], rows),
    }
    names = list(columns)
    for name in rng.choice(list(extras), rng.integers(4), replace=False).tolist():
        names.insert(pick(rng, [0, len(names)]), name)
    return pd.DataFrame(columns | extras)[names]


def saved(rng, frame):
    style = pick(rng, [",", ",", ";", "\t", "|", " ", "xlsx", "frame"])
    if style == "frame":
        return frame
    if style == "xlsx":
        frame.to_excel(file := io.BytesIO(), index=False, startrow=pick(rng, [0, 2]))
        return file.getvalue()
    missing, decimal = "*" if style == " " else "", "," if style == ";" else "."
    text = frame.to_csv(sep=style, decimal=decimal, na_rep=missing, index=False, float_format="%g")
    title = pick(rng, ["", "", "Bearing test\n\n"])
    return (title + text).encode(pick(rng, ["utf-8", "utf-8-sig", "utf-16"]))


def units(start, end, count, entry):
    found = Counter()
    for *row, number in zip(*np.broadcast_arrays(start, end, entry, count), strict=True):
        found[tuple(row)] += number
    return +found


def attempt(source, truth, arguments, questions_left=4):
    """'right', 'warned', 'asked' if the offered calls lead to the truth, or 'wrong'."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", lt.LifetimeWarning)
        try:
            data = lt.read(source, **arguments)
        except Doubt as doubt:
            assert len(doubt.choices) <= MOST_CHOICES
            ways = doubt.choices.values() if questions_left else []
            tried = (attempt(source, truth, arguments | way, questions_left - 1) for way in ways)
            return "asked" if any(result != "wrong" for result in tried) else "wrong"
        except lt.DataError:
            return "wrong"
    if units(data.start, data.end, data.count, data.truncated_below) == units(*truth):
        return "right"
    # A warning excuses a wrong reading only if the call that it names leads to the truth.
    advice = [part for w in caught for part in str(w.message).split(" add ")[1:]]
    ways = [eval(f"dict({part.partition('. If not')[0]})") for part in advice if questions_left]
    tried = (attempt(source, truth, arguments | way, questions_left - 1) for way in ways)
    return "warned" if any(result != "wrong" for result in tried) else "wrong"


@pytest.mark.parametrize("layout", [flags, plus_signs, kinds, open_ends, inspections, two_lists])
@pytest.mark.parametrize("seeds", [range(25), pytest.param(range(25, 300), marks=pytest.mark.slow)])
def test_a_random_table_reads_back_right_or_is_questioned(layout, seeds):
    results = {}
    for seed in seeds:
        rng = np.random.default_rng(seed)
        columns, truth = layout(rng)
        results[seed] = attempt(saved(rng, with_extras(rng, columns)), truth, {})
    assert [seed for seed in seeds if results[seed] == "wrong"] == []
    if layout is not two_lists:  # which is always asked about
        assert Counter(results.values())["right"] > len(seeds) / 10
