"""The course's data sets. Each function gives a `Lifetimes`, or `Groups` of them.

The data carry their `unit` and their `source`.

>>> data = shock_absorbers()
>>> data.units, data.failures, data.unit, data.source
(38, 11, 'km', "O'Connor (1985)")
"""

from importlib.resources import files
from typing import Any

import pandas as pd

from ..errors import check_choice
from .groups import Groups
from .lifetimes import Lifetimes

__all__ = [
    "aids_transfusion",
    "channing_house",
    "four_kinds",
    "generator_fans",
    "insulating_fluid",
    "insulation",
    "locomotive_controls",
    "motorettes",
    "part_cracks",
    "pike_rats",
    "seven_components",
    "shock_absorbers",
    "turbine_wheels",
]

_LINDQVIST = "Lindqvist, TMA4275 Lifetime Analysis, NTNU"
_NELSON = "Nelson (1982)"


def seven_components() -> Lifetimes:
    """Seven components, of which five failed and two were right-censored.

    >>> data = seven_components()
    >>> data.units, data.failures
    (7, 5)
    """
    return _load("seven_components", "Seven components", "", _LINDQVIST)


def four_kinds() -> Lifetimes:
    """One row of each kind: exact, right-, left- and interval-censored.

    >>> data = four_kinds()
    >>> data.units, data.failures
    (4, 3)
    """
    return _load("four_kinds", "Four kinds of observation", "", _LINDQVIST)


def insulation() -> Lifetimes:
    """25 specimens of insulation at 30 kV, in a test that stopped at the 15th failure.

    >>> data = insulation()
    >>> data.units, data.failures
    (25, 15)
    """
    return _load("insulation", "Insulation specimens", "hours", _LINDQVIST)


def shock_absorbers() -> Lifetimes:
    """Distance to failure of 38 shock absorbers. The two failure modes both count as failure.

    >>> data = shock_absorbers()
    >>> data.units, data.failures
    (38, 11)
    """
    return _load("shock_absorbers", "Shock absorbers", "km", "O'Connor (1985)")


def pike_rats() -> Lifetimes:
    """Days until 19 rats died of cancer; two are right-censored.

    >>> data = pike_rats()
    >>> data.units, data.failures
    (19, 17)
    """
    return _load("pike_rats", "Pike's rats", "days", "Pike (1966)")


def locomotive_controls() -> Lifetimes:
    """96 locomotive controls, in a test that stopped at 135,000 miles.

    >>> data = locomotive_controls()
    >>> data.units, data.failures
    (96, 37)
    """
    return _load("locomotive_controls", "Locomotive controls", "1,000 miles", _NELSON)


def turbine_wheels() -> Lifetimes:
    """432 turbine wheels, each inspected once for cracks.

    >>> data = turbine_wheels()
    >>> data.units, data.failures
    (432, 106)
    """
    return _load("turbine_wheels", "Turbine wheels", "100 hours", _NELSON)


def part_cracks() -> Lifetimes:
    """167 parts, inspected eight times for cracks.

    >>> data = part_cracks()
    >>> data.units, data.failures
    (167, 94)
    """
    return _load("part_cracks", "Part cracks", "days", _NELSON)


def generator_fans() -> Lifetimes:
    """70 generator fans, of which 12 failed.

    >>> data = generator_fans()
    >>> data.units, data.failures
    (70, 12)
    """
    return _load("generator_fans", "Generator fans", "hours", _NELSON)


def insulating_fluid() -> Groups:
    """Time to breakdown of an insulating fluid, in groups by voltage: '26', '28', ... '38' kV.

    >>> groups = insulating_fluid()
    >>> groups["28"].units, groups["28"].failures
    (5, 5)
    """
    source = "Biswas, AST405 Lifetime Data Analysis, example 5.4.1"
    return _groups("insulating_fluid", "voltage", "Insulating fluid at {} kV", "minutes", source)


def motorettes() -> Groups:
    """Life of motor insulation, in groups by temperature: '150', '170', '190' and '220' °C.

    There are ten in each, and none failed at 150 °C.

    >>> groups = motorettes()
    >>> groups["170"].units, groups["170"].failures
    (10, 7)
    """
    source = "Nelson and Hahn (1972)"
    return _groups("motorettes", "celsius", "Motorettes at {} °C", "hours", source)


def channing_house(sex: str | None = None) -> Lifetimes:
    """Age at death in a retirement home, left-truncated at the age of entry.

    `sex` is 'female', 'male', or None for all. Five rows whose exit is not after their entry are
    left out.

    >>> data = channing_house("male")
    >>> data.units, data.failures
    (96, 46)
    """
    return _load("channing_house", "Channing House", "months of age", "Hyde (1980)", sex=sex)


def aids_transfusion(group: str | None = None) -> Lifetimes:
    """Time from a transfusion to AIDS, right-truncated at the end of the study.

    `group` is 'adult', 'child', or None for all.

    >>> data = aids_transfusion("child")
    >>> data.units, data.failures
    (37, 37)
    """
    source = "Lagakos, Barraj and De Gruttola (1988)"
    return _load("aids_transfusion", "Transfusion AIDS", "years", source, group=group)


def _table(file: str) -> pd.DataFrame:
    with (files(__package__) / "files" / f"{file}.csv").open(encoding="utf-8") as text:
        return pd.read_csv(text)


def _load(file: str, name: str, unit: str, source: str, **only: str | None) -> Lifetimes:
    table = _table(file)
    for column, value in only.items():
        if value is not None:
            table = table[table[column] == check_choice(column, value, table[column].unique())]
            name = f"{name} ({value})"
    return _lifetimes(table, name, unit, source)


def _groups(file: str, by: str, name: str, unit: str, source: str) -> Groups:
    parts = _table(file).groupby(by)
    return Groups({str(k): _lifetimes(rows, name.format(k), unit, source) for k, rows in parts})


def _lifetimes(table: pd.DataFrame, name: str, unit: str, source: str) -> Lifetimes:
    # Bare arrays, since the order of the rows in our file says nothing about a user's columns.
    columns = {str(column): values.to_numpy() for column, values in table.items()}
    extras = [columns.get(column) for column in ("count", "truncated_below", "truncated_above")]
    labels: dict[str, Any] = {"unit": unit, "name": name, "source": source}
    if "time" in columns:
        return Lifetimes.right_censored(columns["time"], columns["failed"], *extras, **labels)
    return Lifetimes(columns["start"], columns["end"], *extras, **labels)
