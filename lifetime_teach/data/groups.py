"""Several samples of lifetimes under their names."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from ..arrays import Array
from ..display import Reportable, Section
from ..errors import DataError
from .covariates import concatenated
from .lifetimes import Lifetimes, check_lifetimes
from .origin import Origin


class Groups(Reportable, Mapping[str, Lifetimes]):
    """Several samples: a read-only dict from each group's name to its `Lifetimes`.

    `groups` is a dict of that kind. The names are kept as text, and all the groups must have the
    same unit. `notes` are shown under the report. `lt.read(path, by="column")` also gives groups.

    >>> groups = Groups({26: Lifetimes.right_censored([5.79]), 28: Lifetimes.right_censored([69])})
    >>> list(groups), groups.pooled().units
    (['26', '28'], 2)
    """

    def __init__(self, groups: Mapping[str, Lifetimes], *, notes: Sequence[str] = ()) -> None:
        if not isinstance(groups, Mapping):
            raise TypeError(
                "Give the groups as a dict, such as {'old': old_data, 'new': new_data}, "
                "or read them with lt.read(path, by='column')."
            )
        self._groups = {str(name): check_lifetimes(data) for name, data in groups.items()}
        self._notes = tuple(notes)
        if not groups or len(self._groups) < len(groups):
            raise DataError("Give at least one group, and a different name to each.")
        units = sorted({data.unit for data in self.values()} - {""})
        if len(units) > 1:
            raise DataError(f"The groups are in {' and '.join(units)}. Convert them to one unit.")

    def __getitem__(self, name: str) -> Lifetimes:
        if str(name) not in self._groups:
            raise KeyError(f"No group {name!r}. Choose from {', '.join(map(repr, self))}.")
        return self._groups[str(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._groups)

    def __len__(self) -> int:
        return len(self._groups)

    @property
    def unit(self) -> str:
        return max(data.unit for data in self.values())

    @property
    def source(self) -> str:
        return "; ".join(dict.fromkeys(data.source for data in self.values() if data.source))

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What was assumed in reading the data, once each."""
        return tuple(dict.fromkeys(note for data in self.values() for note in data.assumptions))

    def labels(self) -> Array:
        """The group of each row of `pooled()`: as numbers if all the names are, else as text."""
        names = np.repeat(list(self), [len(data) for data in self.values()])
        try:
            return names.astype(float)
        except ValueError:
            return names

    def pooled(self) -> Lifetimes:
        """All the rows as one sample, one group after another.

        The covariates that every group has stay with their rows.
        """
        samples = list(self.values())
        names = ("start", "end", "count", "truncated_below", "truncated_above")
        columns = [np.concatenate([getattr(data, name) for data in samples]) for name in names]
        pooled = Lifetimes(*columns, unit=self.unit, source=self.source, notes=self.assumptions)
        covariates = {
            name: concatenated([data._covariates[name] for data in samples])
            for name in samples[0]._covariates
            if all(name in data._covariates for data in samples)
        }
        return pooled._carry(Origin.pooled([data._origin for data in samples]), covariates)

    def counts(self) -> pd.DataFrame:
        """For each group, how many units there are of each kind."""
        table = pd.DataFrame({name: data.counts()["units"] for name, data in self.items()})
        return table.reindex(self.pooled().counts().index).fillna(0).astype(int).T

    def _report(self) -> tuple[str, list[Section], list[str]]:
        title = f"{len(self)} group{'s' if len(self) > 1 else ''} of lifetimes"
        title += f", in {self.unit}" if self.unit else ""
        notes = [*self.notes, *([f"Source: {self.source}"] if self.source else [])]
        return title, [("Group", self.counts())], notes
