"""The rows of a numeric question's table. Each has ranges for every number, and a verdict."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product
from typing import Any

import numpy as np

from ...arrays import Array
from .feedback import either
from .question import Mistake, sentences
from .ranges import Box, Near, roundings, widened, written_digits
from .tables import Row

PROBABILITY = 0.002  # the most that three-digit working moves a probability exp(−x)
ZERO = 1e-12  # what arithmetic leaves of an exact zero
MOST_ORDERS = 24  # all the orders of four numbers
PLAUSIBLE_FACTOR = 3  # an unexplained answer that is further off than this looks made up
_TWO_DIGITS = 0.01  # from 10 up, two digits pass only if they are off by less than this share


def merged(mistakes: Sequence[Mistake], digits: int) -> tuple[Mistake, ...]:
    """One mistake for all those that give the same numbers, to so many digits."""
    alike = defaultdict(list)
    for mistake in mistakes:
        values = np.where(np.abs(mistake.answer) < ZERO, 0.0, mistake.answer)
        alike[tuple(f"{x:.{digits}g}" for x in values.flat)].append(mistake)
    return tuple(
        Mistake(group[0].answer, either(one.message for one in group)) for group in alike.values()
    )


def shared_roundings(mistakes: Sequence[Mistake], boxes: list[Box]) -> Iterator[Row]:
    """An answer that is a rounding of two mistakes must not be blamed on one of them."""
    for one, other in combinations(boxes, 2):
        shared = [a.roundings & b.roundings for a, b in zip(one, other, strict=True)]
        for numbers in islice(product(*map(sorted, shared)), MOST_ORDERS):
            if any(list(numbers) == [near.value for near in box] for box in boxes):
                continue  # That is one of the mistakes itself.
            message = either(
                mistake.message
                for mistake, box in zip(mistakes, boxes, strict=True)
                if all(x in near.roundings for x, near in zip(numbers, box, strict=True))
            )
            yield ranges_row([[widened(x, x)] for x in numbers], message) | {"mistake": message}


def near_mistake(value: float, tolerance: float) -> Near:
    # A round number such as 0.3 comes about in too many ways to stand for a mistake's 0.304.
    every = roundings(value, range(2, 7)) if abs(value) < 100 else usual_roundings(value)
    rounded = frozenset(x for x in every if written_digits(x) > 1)
    return Near(value, value - tolerance, value + tolerance, rounded)


def usual_roundings(value: float) -> frozenset[float]:
    every = roundings(value, range(2, 7))
    return frozenset(x for x in every if abs(value) < 10 or abs(x / value - 1) <= _TWO_DIGITS)


def either_side(value: float) -> dict[str, list[Any]]:
    low, high = widened(*2 * [float(np.nan_to_num(value))])
    return {"too low": [None, high], "too high": [low, None]}


def box_row(box: Box, message: str, verdict: str = "wrong") -> Row:
    return ranges_row([near.ranges() for near in box], message) | {"verdict": verdict}


def ranges_row(ranges: list[Any], message: str) -> Row:
    return {"ranges": ranges, "verdict": "wrong", "message": message}


def for_the_page(row: Row) -> Row:
    """The row without its mistake's sentence, which the message already holds."""
    return row | {"mistake": True} if "mistake" in row else row


def are_percentages(given: Array) -> bool:
    return bool((given > 1 + PROBABILITY).all())


def has_percentages(row: Row) -> bool:
    """Whether the row's numbers are probabilities that, in percent, could not be taken for one."""
    ends = [end for ranges in row["ranges"] for pair in ranges for end in pair]
    return None not in ends and min(ends) >= 0 and 0.01 < max(ends) <= 1 + PROBABILITY


def in_percent(row: Row) -> Row:
    ranges = [[[end and 100 * end for end in pair] for pair in own] for own in row["ranges"]]
    message = sentences("(Read as a percentage.)", row["message"])
    return row | {"ranges": ranges, "message": message, "lenient": True}


def plausible_percentages(probability: float) -> tuple[float, float]:
    """The numbers that cannot be probabilities, and that as percentages come near this one."""
    percent = 100 * probability
    return max(percent / PLAUSIBLE_FACTOR, 1 + PROBABILITY), min(percent * PLAUSIBLE_FACTOR, 100)


def cut_to(row: Row, limits: Sequence[tuple[float, float]]) -> Row | None:
    """The part of the row in which each number lies within its limits, if there is one."""
    kept = []
    for ranges, (least, most) in zip(row["ranges"], limits, strict=True):
        closed = [(low or 0, most if high is None else high) for low, high in ranges]
        cut = [[max(low, least), min(high, most)] for low, high in closed]
        kept.append([[low, high] for low, high in cut if low < high])
    return row | {"ranges": kept} if all(kept) else None
