"""Tables that give the failures and the survivors in columns of their own."""

import numpy as np

from ..arrays import Array
from .codes import if_clear
from .doubt import Arguments, Choices, Doubt
from .questions import ask, ask_or_warn
from .roles import Roles, offer, offer_unused
from .table import Column
from .vocabulary import is_missing


def is_tally(roles: Roles) -> bool:
    """Whether each row holds both failures and survivors."""
    used = roles.used.keys()
    return bool(used & {"inspected", "at_risk", "censored_times"}) or {"failed", "censored"} <= used


def find_tallies(roles: Roles) -> None:
    used, options = roles.used, roles.options
    failures = [c for c in [*used.values(), *roles.numeric] if _counts_failures(c, roles)]
    if used.keys() & {"inspected", "at_risk"} and "failed" not in used:
        if not failures:
            raise Doubt("The column of the numbers failed is missing. Name it with failed=.")
        roles.take("failed", failures)
    if is_tally(roles) or options.has_codes or options.all_failed is not None:
        return
    flags = [c for r, c in used.items() if r in ("failed", "censored") and if_clear(c, r)]
    flags += [c for c in roles.free if if_clear(c, c.role) or (c.role == "status" and c.levels)]
    for failed in failures or _smaller_of_two(roles):
        if flags in ([], [failed]) and not is_tally(roles):
            _find_survivors(roles, failed, may_be_flag=bool(flags))
    if "time" in used and not flags and not used.keys() & {"failed", "censored"}:
        _ask_about_second_list(roles)


def _counts_failures(column: Column, roles: Roles) -> bool:
    is_time = column in [roles.used.get(role) for role in ("time", "start", "end", "by")]
    named = column.hints("failed") and not column.hints("censored")
    return column.is_whole and not is_time and (named or column is roles.used.get("failed"))


def _smaller_of_two(roles: Roles) -> list[Column]:
    """Whatever they are called, two counts beside rising times look like failed out of tested."""
    pair = sorted(roles.numeric, key=lambda column: column.numbers.sum())
    time = roles.used.get("time")
    if not time or len(pair) != 2 or not all(c.is_whole and c.role in ("", "count") for c in pair):
        return []
    rising = (np.diff(time.numbers) > 0).all() and not pair[0].is_running_number
    return pair[:1] if rising and pair[0].numbers[0] < pair[0].numbers.max() / 3 else []


def _find_survivors(roles: Roles, failed: Column, may_be_flag: bool) -> None:
    """Look for the column that accounts for the units which did not fail."""
    others = [c for c in roles.numeric if c is not failed and c.is_whole and c.numbers.max() > 1]
    for other in sorted(others, key=lambda column: not column.hints("inspected")):
        rest = other.numbers - failed.numbers
        named = other.hints("inspected")
        unknown = not (named or other.role or other.hints("label") or failed.looks_like_codes)
        one_batch = len(rest) > 2 and (rest[:-1] >= other.numbers[1:]).all()
        if may_be_flag:  # with one unit in each row, the numbers at risk add nothing
            at_risk = one_batch and rest[0] >= len(rest) and (named or other.role == "count")
            is_total = at_risk or other.is_called("inspected")
        else:
            is_total = named or other.role == "count" or unknown
        is_total = is_total and all(rest >= 0) and not other.hints("censored")
        once_each = is_total and not other.is_called("risk")
        has_rivals = one_batch or may_be_flag or roles.used.keys() & {"start", "count"}
        if once_each and named and not has_rivals:
            roles.take("failed", [failed])
            roles.take("inspected", [other])
            return
        counted = {}
        if is_total and one_batch:
            counted["at_risk"] = "those at risk"
        if other.hints("censored") or (unknown and not may_be_flag):
            counted["censored"] = "the survivors"
        if choices := _ways_to_count(roles, failed, other, counted, once_each):
            strong = "count" not in roles.used or named or other.hints("censored")
            what = f"the survivors beside the failures in {failed}"
            ask_or_warn(roles, other, what, choices, strong)


def _ways_to_count(
    roles: Roles, failed: Column, other: Column, counted: dict[str, str], once_each: bool
) -> Choices:
    """The readings of two columns of counts. `counted` has the roles that `other` could have."""
    way: Arguments = {"failed": failed.name}
    if "count" in roles.used:
        way["count"] = None
    choices = {}
    for role, who in counted.items():
        words = f"{other} counts {who}, and the failures"
        both = way | {role: other.name}
        choices[f"{words} came at the times given"] = both
        if "time" in roles.used:
            choices[f"{words} were found at inspections"] = both | {"inspected": True}
    if once_each:
        choices[f"{other} counts units inspected, each once"] = way | {"inspected": other.name}
    return choices


def _ask_about_second_list(roles: Roles) -> None:
    """The censored times may stand in a column beside the failure times, seldom just as long."""
    time = roles.used["time"]
    if any(str(cell).endswith(("+", "*")) for cell in time.sample):
        return
    for column in [column for column in roles.numeric if not column.looks_like_codes]:
        filled = ~column.map(is_missing)
        gaps = time.map(is_missing)
        stops_early = not filled[filled.argmin() :].any()
        overlaps = (column.numbers[:, None] >= time.numbers[:100]).any()
        fills_gaps = gaps.any() and filled[gaps].all() and not filled.all()
        falls = len(filled) > 2 and (np.diff(column.numbers) < 0).all()
        is_limit = column.role == "end" or column.hints("end")
        if column.hints("censored") and (falls or column.is_called(r"^(number|no|n|antall)\b")):
            problem = (
                f"{column} may hold numbers of survivors, which would change the answer. "
                "If it does, add a column of the numbers failed to the table."
            )
            raise Doubt(problem, offer_unused(column))
        if column.hints("censored") or fills_gaps or (stops_early and overlaps and not is_limit):
            problem = (
                f"{column} may hold the times of the survivors, which would change the answer."
            )
            if gaps.any():
                first_gap = roles.table.name_lines(np.flatnonzero(gaps)[:1]).capitalize()
                problem = f"{first_gap} has no time in {time}. {problem}"
            ask(roles, problem, offer("censored_times", column), [column], offer_unused(column))


def two_rows_for_each(roles: Roles, values: dict[str, Array]) -> tuple[Array, Array, Array]:
    """Start, end and count, with a row for the failures and then one for the survivors."""
    table, used = roles.table, roles.used
    if "count" in used:
        raise Doubt("Give either count, or columns for the failures and for the survivors.")
    if "failed" in used and used["failed"].is_called(r"\bcum|so far|kumul"):
        raise Doubt(f"{used['failed']} is a running total. Give the new failures of each row.")
    end = values["time"] if "time" in values else values["end"]
    start = values.get("start", end)
    last_seen = values.get("censored_times", np.where(np.isfinite(end), end, start))
    if "censored_times" in used:
        failed, censored = np.isfinite(end), np.isfinite(last_seen)
        if (failed & censored).any():
            # A list has no gaps, but a column with a row for each unit has.
            one_unit = failed[failed.argmin() :].any() and not failed.all()
            censored &= ~(failed & one_unit)
            units = "one unit, which failed" if one_unit else "two units"
            table.assume(f"a row with both a failure time and a censoring time is {units}.")
    elif "inspected" in used:
        failed, censored = values["failed"], values["inspected"] - values["failed"]
    elif "at_risk" in used:
        leaving = -np.diff(values["at_risk"], append=0)
        failed, censored = values["failed"], leaving - values["failed"]
    else:
        failed, censored = values["failed"], values["censored"]
    table.refuse(
        censored < 0, None, "these numbers give a negative number of survivors. Correct them."
    )
    if "start" in used:
        table.assume("units that left without failing did so at the end of their interval.")
    elif "at_risk" in used and roles.options.inspected:
        start = np.append(-np.inf, end[:-1])
    elif "inspected" in used or roles.options.inspected:
        start = np.full(len(table), -np.inf)
        # The same number each time, with failures that never fall, may be the same units.
        same = np.ptp(failed + censored) == 0 and (np.diff(failed) >= 0).all()
        once = "each unit was inspected once, and a failure came at some time before that."
        table.assume(once, warn=bool(same))
    pairs = (start, last_seen), (end, np.full(len(table), np.inf)), (failed, censored)
    start, end, count = (np.column_stack(pair).ravel().astype(float) for pair in pairs)
    return start, end, count
