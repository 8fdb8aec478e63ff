"""Questions whose answer is a number, several numbers or an interval."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ..arrays import Array
from .feedback import Remark
from .question import Mistake, Question

# Three significant digits are never further off than this.
_RELATIVE_TOLERANCE = 0.005

# Slips that any question invites: what each makes of the right answer, and what to say.
_SLIPS: list[tuple[Callable[[Array], Array], str]] = [
    (np.negative, "The size is right, but the sign is not."),
    (
        lambda right: np.where((right >= 0) & (right <= 1), 100 * right, np.nan),
        "That looks like a percentage. Give it as a fraction: 0.25 for 25%.",
    ),
    (
        lambda right: np.where((right >= 0) & (right <= 1), 1 - right, np.nan),
        "That is 1 minus the answer. Is the question about failing, or about surviving?",
    ),
    (np.log, "That is the logarithm of the answer. Go back to the original scale with `np.exp`."),
    (np.exp, "The answer is the logarithm of that. Stay on the log scale."),
    (np.reciprocal, "That is 1 divided by the answer. Is a ratio upside down?"),
    (np.square, "That is the square of the answer. Is a square root missing?"),
    (np.sqrt, "That is the square root of the answer. Is there a square root too many?"),
    (lambda right: right / 2, "That is half the answer. Is a factor 2 missing?"),
    (lambda right: right * 2, "That is twice the answer. Is there a factor 2 too many?"),
]


class Number(Question):
    """One number. It passes within 0.5%, or rounded to two digits such as 2.1 or 0.038.

    `within` replaces that rule by an absolute tolerance, for a log-likelihood or a value read from
    a figure. An answer that lies nearer to a known mistake never passes.
    """

    def __init__(
        self, name: str, right: Any, *mistakes: Mistake, within: float | None = None, why: str = ""
    ) -> None:
        super().__init__(name, np.array(right, dtype=float), *mistakes, why=why)
        self.within = within
        if type(self) is Number and self.right.size != 1:
            raise ValueError(f"{name} has {self.right.size} numbers. Use Numbers or Interval.")

    def _judge(self, answer: Any) -> Remark:
        given = as_numbers(answer)
        if given is None:
            return self._wrong(self._not_numbers(answer))
        if given.size != self.right.size:
            return self._wrong(f"Give {self._wanted()}; this has {given.size}.")
        if np.isnan(given).any():
            return self._wrong(
                "That gives `nan`, not a number. Look for the logarithm or the square root of "
                "something negative, or for 0/0."
            )
        with np.errstate(all="ignore"):
            return self._compare(given.reshape(self.right.shape))

    def _compare(self, given: Array) -> Remark:
        made = [mistake for mistake in self.mistakes if self._matches(given, mistake.answer)]
        made.sort(key=lambda mistake: _gaps(given, mistake.answer).sum())
        rounded = _is_rounding(given, self.right) | self._close(given, self.right)
        if self._matches(given, self.right):
            if not made:
                return self._right()
            # Both fit. The digits given must settle which was meant, or else a much smaller gap.
            targets = (self.right, np.array(made[0].answer, dtype=float))
            is_right, is_mistake = (_is_rounding(given, target).all() for target in targets)
            to_right, to_mistake = (_gaps(given, target).sum() for target in targets)
            if (is_right and not is_mistake) or 10 * to_right <= to_mistake:
                return self._right()
            if (is_right or not is_mistake) and to_right < 10 * to_mistake:
                return self._wrong("That is close, but so is a usual mistake. Give more digits.")
        if made:
            return self._wrong(made[0].message)
        if rounded.all():
            return self._wrong("That is close, but too coarsely rounded. Give more digits.")
        return self._wrong(self._slip(given) or self._how_far(given))

    def _close(self, given: Array, target: Any) -> Array:
        if self.within is not None:
            return np.isclose(given, target, rtol=0, atol=self.within)
        return np.isclose(given, target, rtol=_RELATIVE_TOLERANCE, atol=1e-12 * (target == 0))

    def _passing(self, given: Array, target: Any) -> Array:
        """For each number, whether it stands for its target."""
        target = np.array(target, dtype=float)
        close = self._close(given, target)
        if self.within is not None:
            return close
        return close | (_is_rounding(given, target) & _has_two_digits(given, target))

    def _matches(self, given: Array, target: Any) -> bool:
        return bool(self._passing(given, target).all())

    def _slip(self, given: Array) -> str:
        for change, message in _SLIPS:
            slipped = self._ordered(change(self.right))
            rounded = _is_rounding(given, slipped) & (_last_place(given) <= abs(given) / 10)
            if (rounded | np.isclose(given, slipped, rtol=_RELATIVE_TOLERANCE, atol=0)).all():
                return message
        for power in (-6, -3, -2, -1, 1, 2, 3, 6):
            if np.allclose(given, self.right * 10.0**power, rtol=_RELATIVE_TOLERANCE, atol=0):
                return f"That is off by a factor {10 ** abs(power):,}. Check the unit."
        return ""

    def _ordered(self, values: Array) -> Array:
        return values

    def _how_far(self, given: Array) -> str:
        side = "high" if given > self.right else "low"
        if np.isclose(given, self.right, rtol=0.03, atol=0):
            return f"{given:.6g} is a little too {side}. Did you round along the way?"
        return f"{given:.6g} is too {side}. Go through your steps once more."

    def _wanted(self) -> str:
        return "one number"

    def _not_numbers(self, answer: Any) -> str:
        parts = answer if isinstance(answer, tuple | list) else [answer]
        for part in parts:
            if hasattr(part, "se") and hasattr(part, "interval"):
                return (
                    f"That is a whole Estimate. Give {self._wanted()} from it: "
                    "it has `.value`, `.se` and `.interval()`."
                )
            if hasattr(part, "p_value"):
                return "That is a whole test. Give its `.statistic` or its `.p_value`."
            if isinstance(part, str):
                return f"That is text. Give {self._wanted()}, without quotation marks."
            if callable(part):
                return f"That is a function. Call it, with brackets, to get {self._wanted()}."
        return f"Give {self._wanted()}, not a value of type `{type(answer).__name__}`."


class Numbers(Number):
    """Several numbers in a given order, as a list, a tuple, an array or a column of a table."""

    def _slip(self, given: Array) -> str:
        if self._matches(np.sort(given, axis=None), np.sort(self.right, axis=None)):
            return "The numbers are right, but their order is not."
        return super()._slip(given)

    def _how_far(self, given: Array) -> str:
        wrong = np.flatnonzero(~self._passing(given, self.right))
        first = wrong[0]
        side = "high" if given.flat[first] > self.right.flat[first] else "low"
        return (
            f"{given.size - wrong.size} of the {given.size} are right. "
            f"Number {first + 1}, {given.flat[first]:.6g}, is too {side}."
        )

    def _wanted(self) -> str:
        return f"{self.right.size} numbers"


class Interval(Number):
    """A pair `(lower, upper)`."""

    def _slip(self, given: Array) -> str:
        if self._matches(given[::-1], self.right):
            return "The ends are right, but swapped. Give the lower end first."
        return super()._slip(given)

    def _ordered(self, values: Array) -> Array:
        return np.sort(values)

    def _how_far(self, given: Array) -> str:
        sides = np.where(given > self.right, "too high", "too low")
        lower, upper = np.where(self._passing(given, self.right), "right", sides)
        return f"The lower end is {lower}, and the upper end is {upper}."

    def _wanted(self) -> str:
        return "two numbers, `(lower, upper)`"


def as_numbers(answer: Any) -> Array | None:
    """The answer as an array of floats, or None if it is anything but real numbers."""
    try:
        values = np.asarray(answer)
        if values.dtype.kind not in "iufO" or any(
            value is None or isinstance(value, str) for value in values.flat
        ):
            return None
        return values.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None


def _gaps(given: Array, target: Any) -> Array:
    """Absolute differences, with equal infinities no distance apart."""
    return np.where(given == target, 0.0, np.abs(given - target))


def _last_place(given: Array) -> Array:
    """The worth of each number's last written digit: 0.01 for 2.14, and 100 for 2700."""

    def place(value: float) -> float:
        exponent = Decimal(f"{value:.12g}").normalize().as_tuple().exponent
        return 10.0**exponent if isinstance(exponent, int) and value != 0 else 0.0

    return np.vectorize(place, otypes=[float])(given)


def _is_rounding(given: Array, target: Array) -> Array:
    return _gaps(given, target) <= 0.500001 * _last_place(given)


def _has_two_digits(given: Array, target: Array) -> Array:
    """Whether a value below 10 is good to two digits. This lets 0.30 stand for 0.304."""
    second_digit = 10 ** (np.floor(np.log10(np.abs(target))) - 1)
    return (np.abs(target) < 10) & (_gaps(given, target) <= 0.500001 * second_digit)
