"""Questions whose answer is a number, several numbers or an interval.

Each lists its verdicts as rows of ranges, and the first row that holds the answer decides.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice, permutations, product
from typing import Any, Literal

import numpy as np

from ...arrays import Array
from ...errors import check_choice
from .feedback import Remark
from .following import Follows
from .number_rows import (
    MOST_ORDERS,
    PLAUSIBLE_FACTOR,
    PROBABILITY,
    ZERO,
    are_percentages,
    box_row,
    cut_to,
    either_side,
    for_the_page,
    has_percentages,
    in_percent,
    merged,
    near_mistake,
    plausible_percentages,
    ranges_row,
    shared_roundings,
    usual_roundings,
)
from .question import PROMPT, Also, Mistake, Question, sentences
from .ranges import (
    Box,
    Near,
    apart,
    nearest,
    one_sided,
    roundings,
    telling,
    widened,
    written_digits,
)
from .tables import NUMBERS_IN_TEXT, Row, Table, first_row, number_row, numbers_in

_THREE_DIGITS = 0.005  # three significant digits are never further off than this share
_TOWARDS_A_MISTAKE = 1 / 3  # a right answer is at least twice as far from any mistake
_NEAR_A_MISTAKE = 0.05  # relative: a wide tolerance must not blame one slip for all near 0
_COMPUTED_DIGITS = 7  # nobody makes up a number with so many digits
_SOLVER = 1e-6  # relative: values nearer than this differ by a solver's error only
_NEAR_MISS = 0.15  # relative: 0.3 may be a rounding of 0.34, but nobody gives 1 for 1.4
_NEAR_BOTH = "That is close, but a usual mistake gives almost the same. Give more digits."
_OUTSIDE_0_AND_1 = "A probability lies between 0 and 1."
_ANY = [[None, None]]

# Slips that any question invites: what each makes of the right answer, and what to say.
_SLIPS: list[tuple[Callable[[Array], Array], str]] = [
    (np.negative, "The size is right, but the sign is not."),
    (np.log, "That is the logarithm of the answer. Apply exp to return to the original scale."),
    (np.exp, "The answer is the logarithm of that. Stay on the log scale."),
    (np.reciprocal, "That is 1 divided by the answer. Is a ratio upside down?"),
    (np.square, "That is the square of the answer. Is a square root missing?"),
    (np.sqrt, "That is the square root of the answer. Did you take one root too many?"),
    (lambda right: right / 2, "That is half the answer. Is a factor 2 missing?"),
    (lambda right: right * 2, "That is twice the answer. Is there an extra factor 2?"),
    (lambda right: right / np.log(10), "That is the answer divided by ln 10. Use ln, not log₁₀."),
]


class Number(Question):
    """One number. It passes within 0.5%, or rounded to two digits such as 2.1 or 0.038.

    `relative` changes the 0.5%. `within` replaces the rule by an absolute tolerance, for a
    log-likelihood, a count or a value read from a figure. A `probability` may be given in percent,
    and must be within 0.002. An answer that lies nearer to a known mistake never passes.

    A `bound` is "lower" or "upper", and passes too if it is rounded to the safe side. `if_close`
    is said in place of the hint after a near miss, and is the place for advice on rounding.

    >>> Number("se", 2.0572, Mistake(4.232, "That is the variance.")).judge(4.23).message
    'That is the variance.'
    """

    def __init__(
        self,
        name: str,
        right: Any,
        *mistakes: Mistake | Also,
        within: float | None = None,
        relative: float = _THREE_DIGITS,
        probability: bool = False,
        bound: Literal["lower", "upper"] | None = None,
        follows: Follows = None,
        why: str = "",
        hint: str = "",
        if_close: str = "",
    ) -> None:
        right = np.array(right, dtype=float)
        super().__init__(name, right, *mistakes, follows=follows, why=why, hint=hint)
        self.within = within
        self.relative = relative
        self.probability = probability
        self.bound = bound and check_choice("bound", bound, ("lower", "upper"))
        self.if_close = if_close
        if type(self) is Number and self.right.size != 1:
            raise ValueError(f"{name} has {self.right.size} numbers. Use Numbers or Interval.")
        self._all_mistakes = self.mistakes
        self.mistakes = self._distinct()

    @property
    def is_ambiguous(self) -> bool:
        for mistake in self._all_mistakes:
            values = as_numbers(mistake.answer)
            if values is None or values.size != self.right.size:
                continue
            if np.allclose(values.ravel(), self.right.ravel(), rtol=_SOLVER, atol=ZERO):
                continue  # The slip does not reach this answer.
            # To three digits, 2 standard errors often give the same interval as 1.96.
            digits = 3 if values.size == 1 else 4
            if self.within is not None:
                digits = 6
            if self.judge([float(f"{x:.{digits}g}") for x in values.flat]).verdict == "right":
                return True
        return False

    def table(self) -> Table:
        return self._table_for_text() | {
            "rows": [for_the_page(row) for row in self._rows],
            "follows": self._rule_table(),
            "tolerance": {"within": self.within, "relative": self.relative},
            "probability": self.probability,
        }

    def _table_for_text(self) -> Table:
        return NUMBERS_IN_TEXT | {
            "kind": "numbers",
            "size": self.right.size,
            "blank": PROMPT,
            "unread": f"That text is not {self._wanted()}. Give digits, or a calculation.",
        }

    def _judge(self, answer: Any, strict: bool) -> Remark:
        if isinstance(answer, str) and not strict:
            return self._remark(number_row(self._table_for_text() | {"rows": self._rows}, answer))
        taken, note = (answer, "") if strict else self._unwrapped(answer)
        given = as_numbers(taken)
        if given is None:
            return self._wrong(self._not_numbers(answer))
        if given.size != self.right.size:
            commas = isinstance(answer, tuple) and all(isinstance(part, int) for part in answer)
            advice = "In Python, every comma ends a number." if commas else ""
            return self._wrong(sentences(f"Give {self._wanted()}. This has {given.size}.", advice))
        if np.isnan(given).any():
            return self._wrong(
                "That gives `nan`, not a number. Look for the logarithm or the square root of "
                "something negative, or for 0/0."
            )
        rows = [row for row in self._rows if not (strict and row.get("lenient"))]
        return self._remark(first_row(rows, given.ravel().tolist()), note)

    def _remark(self, row: Row, note: str = "") -> Remark:
        message = sentences(note, row["message"])
        if row["verdict"] == "right":
            return Remark(self.name, "right", message)
        return self._wrong(message, mistake=row.get("mistake", ""))

    def _taken(self, answer: Any, strict: bool) -> Any:
        if isinstance(answer, str) and not strict:
            answer, _ = numbers_in(answer, self._table_for_text())
        given = as_numbers(answer if strict else self._unwrapped(answer)[0])
        if given is None or given.size != self.right.size or np.isnan(given).any():
            return None
        if self.probability and not strict and are_percentages(given):
            given = given / 100
        return given.item() if type(self) is Number else given.ravel()

    def _equals(self, answer: Any, value: Any, strict: bool) -> bool:
        given, wanted = self._taken(answer, strict), as_numbers(value)
        if given is None or wanted is None or wanted.size != self.right.size:
            return False
        return all(map(self._is_near, np.ravel(given).tolist(), wanted.ravel().tolist()))

    def _is_near(self, given: float, wanted: float) -> bool:
        if not np.isfinite(wanted):
            return given == wanted
        if self.within is not None:
            return abs(given - wanted) <= self.within
        is_rounding = given in usual_roundings(wanted)
        return is_rounding or abs(given - wanted) <= self.relative * abs(wanted)

    def _is_attempt(self, value: Any, remark: Remark) -> bool:
        pairs = list(zip(np.ravel(value).tolist(), self.right.ravel().tolist(), strict=True))
        wrong = [(given, right) for given, right in pairs if not self._is_near(given, right)]
        if any(given == 0 or np.isinf(given) for given, _ in wrong):
            return False
        return bool(remark.mistake) or all(self._looks_computed(*pair) for pair in wrong)

    def _looks_computed(self, given: float, right: float) -> bool:
        is_probability = self.probability or "p" in self.name.split("_")
        if is_probability and 0 < given < 1 and written_digits(given) >= _COMPUTED_DIGITS:
            return True  # One slip can move a p-value by any factor.
        is_plausible = right != 0 and 1 / PLAUSIBLE_FACTOR <= given / right <= PLAUSIBLE_FACTOR
        return is_plausible and written_digits(given) > 1

    def _unwrapped(self, answer: Any) -> tuple[Any, str]:
        """The numbers in an Estimate or a Test, and a remark. The question's name says which."""
        if isinstance(answer, dict) and self.right.size > 1:
            answer = list(answer.values())
        if isinstance(answer, tuple | list) and answer:
            parts, notes = zip(*map(self._unwrapped, answer), strict=True)
            return list(parts), max(notes)
        words = self.name.split("_")
        if hasattr(answer, "p_value"):
            part = "p_value" if "p" in words or self.probability else "statistic"
        elif hasattr(answer, "wald_test") and not isinstance(self, Interval):
            part = "se" if "se" in words else "value"
        elif hasattr(answer, "wald_test") and self.judge(answer.interval()).verdict == "right":
            return answer.interval(), "(Read as its `.interval()`.)"
        else:
            return answer, ""
        return getattr(answer, part), f"(Read as its `.{part}`.)"

    def _distinct(self) -> tuple[Mistake, ...]:
        """The mistakes that change the answer. Those that give one number are all named."""
        digits = 3 if self.within is None else 5  # as many as a student may be expected to give
        return merged([one for one in self.mistakes if self._is_other(one.answer)], digits)

    @cached_property
    def _rows(self) -> list[Row]:
        with np.errstate(all="ignore"):
            rows = [*self._known(), *self._too_coarse(), *self._slips()]
        last = list(self._how_far())
        if self.probability:
            rows += [in_percent(row) for row in rows if has_percentages(row)]
            # Otherwise 65, where 67% is right, would be called too high.
            plausible = [plausible_percentages(x) for x in self.right.ravel().tolist()]
            rows += filter(None, (cut_to(in_percent(row), plausible) for row in last))
        return rows + last

    def _known(self) -> Iterator[Row]:
        """The right answers and the known mistakes, each kept clear of the others."""
        box = self._box(self.right)
        wrong = [self._mistaken(mistake.answer) for mistake in self.mistakes]
        yield from self._clearly_right(box, wrong)
        for other in wrong:
            place = telling(box, other) or 0
            shared = box[place].roundings & other[place].roundings
            if shared := shared - {other[place].value}:
                row = box_row(box, _NEAR_BOTH)
                row["ranges"][place] = [widened(x, x) for x in sorted(shared)]
                yield row
        yield from self._clearly_mistaken(box, wrong)
        yield box_row(box, self.why, "right") | {"lenient": True}
        yield box_row(box, _NEAR_BOTH)

    def _clearly_right(self, box: Box, wrong: list[Box]) -> Iterator[Row]:
        for right in (Also(self.right), *self.also):
            own = apart(self._box(right.answer), wrong, _TOWARDS_A_MISTAKE)
            yield box_row(own, sentences(right.message, self.why), "right")
        # Where no marks are at stake, a rounding passes even if a mistake rounds to it too.
        loose = apart(box, wrong, _TOWARDS_A_MISTAKE)
        for place, near in enumerate(box):
            rounded = usual_roundings(near.value) if self.within is None else near.roundings
            exact = {other[place].value for other in wrong}
            loose[place] = replace(loose[place], roundings=rounded - exact)
        yield box_row(loose, self.why, "right") | {"lenient": True}
        if safe := self._safely_rounded(wrong):
            message = sentences("You have rounded to the safe side.", self.why)
            yield box_row(safe, message, "right") | {"lenient": True}

    def _clearly_mistaken(self, box: Box, wrong: list[Box]) -> Iterator[Row]:
        yield from shared_roundings(self.mistakes, wrong)
        pairs = list(zip(self.mistakes, wrong, strict=True))
        for mistake, own in pairs:
            own = nearest(apart(own, [box], _TOWARDS_A_MISTAKE), wrong)
            yield box_row(own, mistake.message) | {"mistake": mistake.message}
        # One end may be a rounding of the right answer too, while the other end tells them apart.
        for mistake, own in pairs if len(box) > 1 else ():
            if any(near.roundings & other.roundings for near, other in zip(box, own, strict=True)):
                rounded = [[widened(x, x) for x in sorted(near.roundings)] for near in own]
                yield ranges_row(rounded, mistake.message) | {"mistake": mistake.message}

    def _safely_rounded(self, wrong: list[Box]) -> Box | None:
        if not self.bound:
            return None
        box = []
        for place, x in enumerate(self.right.ravel().tolist()):
            mistaken = {other[place].value for other in wrong}
            box.append(Near(x, x, x, one_sided(x, range(2, 7), self.bound) - mistaken))
        return box

    def _too_coarse(self) -> Iterator[Row]:
        """True roundings of the answer. Nobody rounds a count, or an answer such as 0.25."""
        box = self._box(self.right)
        for place, near in enumerate(box):
            if self.within != 0 and written_digits(near.value) > 2:
                every = roundings(near.value, range(1, 7), ties=False)
                close = {x for x in every if abs(x / near.value - 1) <= _NEAR_MISS}
                box[place] = replace(near, roundings=frozenset(close))
        yield box_row(box, "That is close, but too coarsely rounded. Give more digits.")

    def _slips(self) -> Iterator[Row]:
        slips = [Mistake(*slip) for slip in self._slipped() if self._is_other(slip[0])]
        distinct = merged(slips, digits=3)
        boxes = [
            [near_mistake(x, _THREE_DIGITS * abs(x)) for x in np.ravel(slip.answer).tolist()]
            for slip in distinct
        ]
        yield from shared_roundings(distinct, boxes)
        for slip, box in zip(distinct, boxes, strict=True):
            yield box_row(box, slip.message) | {"mistake": slip.message}

    def _slipped(self) -> Iterator[tuple[Any, str]]:
        right = self.right
        if ((right >= 0) & (right <= 1)).all():
            swap = "Is the question about failing, or about surviving?" if self.probability else ""
            yield self._ordered(1 - right), sentences("That is 1 minus the answer.", swap)
            if not self.probability:
                yield 100 * right, "That is 100 times the answer, as if it were a percentage."
        for other in self.neighbours:
            if isinstance(other, Number):
                yield other.right, f"That is the answer for `{other.name}`."
        for change, message in _SLIPS:
            yield self._ordered(change(right)), message
        for power in (-6, -3, -2, -1, 1, 2, 3, 6):
            if not (self.probability and power == 2):
                factor = f"{10 ** abs(power):,}"
                yield right * 10.0**power, f"That is off by a factor {factor}. Check the unit."

    def _how_far(self) -> Iterator[Row]:
        """What can be said of any other answer. The last row holds every number."""
        right, hint = self.right.item(), self.hint or "Go through your steps once more."
        if self.probability:
            yield ranges_row([[[None, -ZERO], [1 + PROBABILITY, None]]], _OUTSIDE_0_AND_1)
        if self.within != 0 and np.isfinite(right):
            reach = 3 * max(self._tolerance(right), _THREE_DIGITS * abs(right))
            for side, ends in (("low", [right - reach, right]), ("high", [right, right + reach])):
                said = f"That is close, but a little too {side}."
                yield ranges_row([[ends]], sentences(said, self.if_close or hint))
        yield ranges_row([[either_side(right)["too low"]]], f"That is too low. {hint}")
        yield ranges_row([_ANY], f"That is too high. {hint}")

    def _tolerance(self, value: float) -> float:
        if self.within is not None:
            return self.within
        tolerance = self.relative * abs(value) or ZERO
        return min(tolerance, PROBABILITY) if self.probability and value <= 1 else tolerance

    def _box(self, values: Any) -> Box:
        """The numbers that pass for these."""
        box = []
        for x in np.ravel(np.array(values, dtype=float)).tolist():
            rounded = roundings(x, range(2 if abs(x) < 10 else 3, 7))
            if self.within is not None:
                rounded = frozenset(y for y in rounded if abs(y - x) <= self.within)
            box.append(Near(x, x - self._tolerance(x), x + self._tolerance(x), rounded))
        return box

    def _mistaken(self, values: Any) -> Box:
        """The numbers that point to a mistake, whatever digits the question asks for."""
        least = 0 if self.within is None else _THREE_DIGITS / 5
        most = max(_NEAR_A_MISTAKE, self.relative)
        flat = np.ravel(np.array(values, dtype=float)).tolist()
        return [
            near_mistake(
                x, np.clip(self._tolerance(x), least * abs(x), most * abs(x) + ZERO).item()
            )
            for x in flat
        ]

    def _is_other(self, values: Any) -> bool:
        """Whether the values could be given as an answer, and are not the right one."""
        given = as_numbers(values)
        if given is None or given.size != self.right.size or np.isnan(given).any():
            return False
        return telling(self._box(self.right), self._box(given)) is not None

    def _ordered(self, values: Array) -> Array:
        return values

    def _wanted(self) -> str:
        return "one number"

    def _not_numbers(self, answer: Any) -> str:
        for part in answer if isinstance(answer, tuple | list) else [answer]:
            if hasattr(part, "wald_test"):
                return (
                    f"That is a whole Estimate. Give {self._wanted()} from it: "
                    "it has `.value`, `.se` and `.interval(method)`."
                )
            if hasattr(part, "p_value"):
                return "That is a whole test. Give its `.statistic` or its `.p_value`."
            if isinstance(part, str):
                return f"That is text. Give {self._wanted()}, without quotation marks."
            if isinstance(part, complex):
                return "That is a complex number. Look for a power of something negative."
            if callable(part):
                return f"That is a function. Call it, with brackets, to get {self._wanted()}."
        return f"Give {self._wanted()}, not a value of type `{type(answer).__name__}`."


class Numbers(Number):
    """Several numbers in a given order, as a list, a tuple, an array or a column of a table.

    It takes the same arguments as `Number`, and judges each number in the same way.

    >>> Numbers("quartiles", [1.3, 3.2, 6.4]).judge([6.4, 3.2, 1.3]).message
    'The numbers are right, but their order is not.'
    """

    def _slipped(self) -> Iterator[tuple[Any, str]]:
        for order in [self.right[::-1], *islice(permutations(self.right.flat), MOST_ORDERS)]:
            yield order, "The numbers are right, but their order is not."
        yield from super()._slipped()

    def _how_far(self) -> Iterator[Row]:
        passing = [near.ranges() for near in self._box(self.right)]
        for place in reversed(range(self.right.size)):
            before = "The numbers before it are right." if place else ""
            for side, ends in either_side(self.right.flat[place]).items():
                ranges = [*passing[:place], [ends], *(_ANY for _ in passing[place + 1 :])]
                said = sentences(f"Number {place + 1} is {side}.", before, self.hint)
                yield ranges_row(ranges, said)

    def _wanted(self) -> str:
        return f"{self.right.size} numbers"


class Interval(Number):
    """A pair `(lower, upper)`. It takes the same arguments as `Number`.

    The ends also pass if they are rounded outwards, to three digits or more.

    >>> Interval("interval", (2.140, 12.83)).judge((2.14, 15)).message
    'The lower end is right, and the upper end is too high.'
    """

    def _slipped(self) -> Iterator[tuple[Any, str]]:
        yield self.right[::-1], "The ends are right, but swapped. Give the lower end first."
        yield from super()._slipped()
        for mistake in self.mistakes:
            yield (
                np.flip(mistake.answer),
                f"The ends are swapped, and there is another mistake. {mistake.message}",
            )

    def _how_far(self) -> Iterator[Row]:
        lower, upper = (
            {"right": near.ranges()}
            | {side: [ends] for side, ends in either_side(near.value).items()}
            for near in self._box(self.right)
        )
        # Ends that pass come first, since the ranges on either side begin at the value itself.
        for low, up in sorted(product(lower, upper), key=lambda pair: -pair.count("right")):
            said = f"The lower end is {low}, and the upper end is {up}."
            yield ranges_row([lower[low], upper[up]], sentences(said, self.hint))

    def _safely_rounded(self, wrong: list[Box]) -> Box | None:
        """Ends that are rounded outwards. Two digits would let other methods' intervals pass."""
        if self.within is not None:
            return None
        box = apart(self._box(self.right), wrong, _TOWARDS_A_MISTAKE)
        for place, side in enumerate(("lower", "upper")):
            outwards = one_sided(box[place].value, range(3, 7), side)
            mistaken = {x for other in wrong for x in other[place].roundings}
            box[place] = replace(box[place], roundings=box[place].roundings | (outwards - mistaken))
        return box

    def _ordered(self, values: Array) -> Array:
        return np.sort(values)

    def _wanted(self) -> str:
        return "two numbers, `(lower, upper)`"


def as_numbers(answer: Any) -> Array | None:
    """The answer as an array of floats, or None if it is anything but real numbers."""
    try:
        values = np.asarray(answer)
        if values.dtype.kind not in "iufO" or any(
            # An Estimate would convert to its value, which may not be the part that is asked for.
            value is None or isinstance(value, str) or hasattr(value, "wald_test")
            for value in values.flat
        ):
            return None
        return values.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None
