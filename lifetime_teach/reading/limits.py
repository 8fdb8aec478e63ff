"""How large a table may be. Each limit is checked before the work that it guards."""

from ..errors import DataError

LIMITS = {
    "bytes": 250_000_000,
    "rows": 5_000_000,
    "cells": 25_000_000,
    "columns": 1_000,
    "groups": 1_000,
}


def check_size(what: str, size: int, subject: str = "The table") -> None:
    if size > LIMITS[what]:
        limit = f"{LIMITS[what] / 1e6:g} MB" if what == "bytes" else f"{LIMITS[what]:,} {what}"
        raise DataError(
            f"{subject} holds more than {limit}, which is the limit. Keep only the columns and "
            "rows that you need, merge equal rows into one with a count, or pass arrays to "
            "lt.Lifetimes, which has no limit."
        )
