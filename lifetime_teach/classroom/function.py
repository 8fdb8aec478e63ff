"""Questions whose answer is a function, which is tried at several points."""

import dis
import inspect
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..arrays import Array
from .feedback import Remark
from .numeric import as_numbers
from .question import Mistake, Question

_RELATIVE_TOLERANCE = 1e-4
_DOES_NOTHING = {"RESUME", "NOP", "LOAD_CONST", "RETURN_VALUE", "RETURN_CONST"}
_USE_NUMPY = "Use `np.log` and `np.exp` in place of `math`, and `np.where` in place of `if`."


class _NoValuesError(Exception):
    """The student's function gave no values to compare. The remark says why."""

    def __init__(self, remark: Remark) -> None:
        self.remark = remark


class Function(Question):
    """A function, compared with `right` at the points `at`: each an argument, or a tuple of them.

    Values pass within 0.01%, or `within` an absolute tolerance. With `vectorised` the function must
    also take all the points at once, as arrays. With `up_to_constant` it may be off by a constant.
    """

    def __init__(
        self,
        name: str,
        right: Callable[..., Any],
        *mistakes: Mistake,
        at: Sequence[Any],
        vectorised: bool = False,
        up_to_constant: bool = False,
        within: float | None = None,
        why: str = "",
    ) -> None:
        super().__init__(name, right, *mistakes, why=why)
        self.points = [point if isinstance(point, tuple) else (point,) for point in at]
        if len(self.points) < 3:
            raise ValueError(f"Try {name} at three points or more, so that luck cannot pass.")
        self.vectorised = vectorised
        self.up_to_constant = up_to_constant
        self.within = within

    def _judge(self, answer: Any) -> Remark:
        if not callable(answer):
            return self._wrong(f"Give the function itself, `{self.name}`, without calling it.")
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            try:
                return self._compare(answer)
            except _NoValuesError as problem:
                return problem.remark

    def _compare(self, answer: Callable[..., Any]) -> Remark:
        wanted = self._values(self.right)
        results = [self._try(answer, *pair) for pair in zip(self.points, wanted, strict=True)]
        given, right = np.concatenate(results), np.concatenate(wanted)
        if self._agree(given, right):
            if self.vectorised and not self._takes_arrays(answer, given):
                return self._wrong(
                    "The values are right one at a time, but the function should also take an "
                    f"array and give one value for each entry. {_USE_NUMPY}"
                )
            return self._right()
        for mistake in self.mistakes:
            if self._agree(given, np.concatenate(self._values(mistake.answer))):
                return self._wrong(mistake.message)
        if slip := self._slip(given, right):
            return self._wrong(slip)
        first = next(i for i, values in enumerate(results) if not self._close(values, wanted[i]))
        entry = np.argmax(np.abs(results[first] - wanted[first]))
        among = " among its values" if wanted[first].size > 1 else ""
        return self._wrong(
            f"{self._call(self.points[first])} gives {results[first][entry]:.6g}{among}, "
            f"where {wanted[first][entry]:.6g} is right."
        )

    def _values(self, function: Callable[..., Any]) -> list[Array]:
        return [np.ravel(np.array(function(*point), dtype=float)) for point in self.points]

    def _try(self, answer: Callable[..., Any], point: tuple[Any, ...], wanted: Array) -> Array:
        """The student's values at one point."""
        call = self._call(point)
        try:
            # Copies, in case the function changes its arguments in place.
            result = answer(*(x.copy() if isinstance(x, np.ndarray | list) else x for x in point))
        except Exception as error:
            raise _NoValuesError(self._on_error(answer, point, error)) from None
        if result is ... or (result is None and is_unwritten(answer)):
            raise _NoValuesError(self._unanswered())
        values = as_numbers(result)
        if result is None:
            problem = f"{call} returns nothing. End the function with `return` and the value."
        elif values is None:
            problem = f"{call} returns a value of type `{type(result).__name__}`, not a number."
        elif values.size != wanted.size:
            hint = " Add the terms up with `np.sum`." if wanted.size == 1 else ""
            problem = f"{call} should give {wanted.size}, not {values.size} values.{hint}"
        else:
            return values.ravel()
        raise _NoValuesError(self._wrong(problem))

    def _on_error(self, answer: Any, point: tuple[Any, ...], error: Exception) -> Remark:
        if "ellipsis" in str(error) or isinstance(error, NotImplementedError):
            return self._unanswered()
        if not _accepts(answer, point):
            count = f"{len(point)} argument{'s' * (len(point) != 1)}"
            return self._wrong(f"The function should take {count}, as in {self._call(point)}.")
        about_arrays = any(sign in str(error) for sign in ("Python scalars", "truth value of an"))
        hint = f" It must work on arrays. {_USE_NUMPY}" if about_arrays else ""
        return self._wrong(
            f"{self._call(point)} stops with {type(error).__name__}: "
            f"{str(error).rstrip('. ')}.{hint}"
        )

    def _takes_arrays(self, answer: Callable[..., Any], one_by_one: Array) -> bool:
        try:
            at_once = np.array(answer(*map(np.array, zip(*self.points, strict=True))), dtype=float)
        except Exception:
            return False
        return at_once.shape == one_by_one.shape and self._close(at_once, one_by_one)

    def _close(self, given: Array, target: Array) -> bool:
        if self.within is not None:
            return np.allclose(given, target, rtol=0, atol=self.within)
        # Near a zero of the function, rounding errors are measured by its size elsewhere.
        floor = 1e-9 * np.median(np.abs(np.nan_to_num(target, posinf=0, neginf=0)))
        return np.allclose(given, target, rtol=_RELATIVE_TOLERANCE, atol=floor)

    def _agree(self, given: Array, target: Array) -> bool:
        shift = target[0] - given[0] if self.up_to_constant else 0.0
        return self._close(given + shift, target)

    def _slip(self, given: Array, right: Array) -> str:
        if self._close(-given, right):
            return "The values have the right size, but the wrong sign."
        if self._close(np.log(given), right):
            return "The logarithm of what your function gives is right. Return that."
        if self._close(np.exp(given), right):
            return "Your function gives the logarithm of what is asked for."
        if self._close(1 - given, right):
            return "Your function gives 1 minus what is asked for. Are F and R swapped?"
        if not np.isfinite(given).all():
            return ""
        if self._close(given - (given[0] - right[0]), right):
            return (
                f"The shape is right, but every value is off by {given[0] - right[0]:+.6g}. "
                "A term that does not depend on the arguments is missing, or one too many."
            )
        if self._close(given * (right[0] / given[0]), right):
            return f"Every value is {given[0] / right[0]:.4g} times the right one."
        return ""

    def _call(self, point: tuple[Any, ...]) -> str:
        shown = (f"{x:.6g}" if isinstance(x, float | int | np.number) else "…" for x in point)
        return f"`{self.name}({', '.join(shown)})`"


def is_unwritten(function: Any) -> bool:
    """Whether the body is only `...` or `pass`, as against work that lacks its `return`."""
    code = getattr(function, "__code__", None)
    return code is not None and all(
        step.opname in _DOES_NOTHING and step.argval in (None, ..., 0)
        for step in dis.Bytecode(code)
    )


def _accepts(function: Any, point: tuple[Any, ...]) -> bool:
    try:
        inspect.signature(function).bind(*point)
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature to go by.
        pass
    return True
