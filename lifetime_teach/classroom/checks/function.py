"""Questions whose answer is a function, which is tried at several points."""

import dis
import inspect
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import update_wrapper
from itertools import combinations, product
from typing import Any

import numpy as np

from ...arrays import Array
from ...models.written import WrittenFunction
from .feedback import Remark, either
from .number_rows import PLAUSIBLE_FACTOR
from .numeric import as_numbers
from .question import Also, Mistake, Question, sentences

Point = tuple[Any, ...]

_RELATIVE_TOLERANCE = 1e-4
_ROUNDING = 1e-9  # relative to the function's usual size
_MOST_SHOWN = 8  # entries of an array, in a message
_FLAGS = (
    "It works for True and False, but the flags here are 1 and 0. With those, `~` does not swap "
    "them, and `y[delta]` does not select. Use `delta == 1` and `delta == 0`."
)
_USE_NUMPY = "Use `np.log` and `np.exp` in place of `math`, and `np.where` in place of `if`."

# What makes the student's values right, and what to say.
_REPAIRS: list[tuple[Callable[[Array], Array], str]] = [
    (np.negative, "The values have the right size, but the wrong sign."),
    (np.log, "The logarithm of what your function gives is right. Return that."),
    (np.exp, "Your function gives the logarithm of what is asked for."),
    (lambda given: 1 - given, "Your function gives 1 minus what is asked for."),
    (np.reciprocal, "Your function gives 1 divided by what is asked for."),
    (lambda given: given * np.log(10), "The logarithm has base 10. Use the natural one, `np.log`."),
]
# What a function may do to an argument before it uses the right formula.
_MISREADINGS: dict[str, Callable[[float], float]] = {
    "1/{}": np.reciprocal,
    "ln {}": np.log,
    "exp({})": np.exp,
    "√{}": np.sqrt,
    "{}²": np.square,
    "−{}": np.negative,
    "1 − {}": lambda x: 1 - x,
}
_MEANINGS = {
    "1/sigma": "It looks as if you confused σ with the shape α = 1/σ.",
    "1/alpha": "It looks as if you confused the shape α with σ = 1/α.",
    "1/theta": "It looks as if you took θ for a rate. It is a time.",
    "ln mu": "It looks as if you took μ for θ. It is already a logarithm: μ = ln θ.",
    "exp(theta)": "It looks as if you took θ for μ, which is ln θ.",
    "exp(t)": "The logarithm of t is missing.",
}
# numpy's warnings, and Python's errors, in plain words.
_CAUSES = {
    "invalid value encountered in log": "takes the logarithm of a negative number",
    "divide by zero encountered in log": "takes the logarithm of 0",
    "math domain error": "takes the logarithm or the root of a number that is not positive",
    "invalid value encountered in sqrt": "takes the square root of a negative number",
    "invalid value encountered in power": "raises a negative number to a fractional power",
    "invalid value encountered in multiply": "multiplies ∞ by 0, which gives nan",
    "invalid value encountered in divide": "divides 0 by 0, or ∞ by ∞",
    "overflow": "makes a number too large for the computer",
}


class _NoValuesError(Exception):
    """The student's function gave no values to compare. The remark says why."""

    def __init__(self, remark: Remark) -> None:
        self.remark = remark


class Function(Question):
    """A function, compared with `right` at the points `at`: each an argument, or a tuple of them.

    Values pass within 0.01%, or `within` an absolute tolerance. With `vectorised` the function must
    also take all the points at once, as arrays. With `up_to_constant` it may be off by a constant.

    >>> Function("survival", lambda x: np.exp(-x), at=[0.5, 1.0, 2.0]).judge(lambda x: -x).mistake
    'Your function gives the logarithm of what is asked for.'
    """

    def __init__(
        self,
        name: str,
        right: Callable[..., Any],
        *mistakes: Mistake | Also,
        at: Sequence[Any],
        vectorised: bool = False,
        up_to_constant: bool = False,
        within: float | None = None,
        follows: Callable[..., Any] | None = None,
        why: str = "",
        hint: str = "",
    ) -> None:
        super().__init__(name, right, *mistakes, follows=follows, why=why, hint=hint)
        self.points = [point if isinstance(point, tuple) else (point,) for point in at]
        if len(self.points) < 3:
            raise ValueError(f"Try {name} at three points or more, so that luck cannot pass.")
        self.vectorised = vectorised
        self.up_to_constant = up_to_constant
        self.within = within
        self.arguments = _arguments(right)[: len(self.points[0])]

    def _judge(self, answer: Any, strict: bool) -> Remark:
        if not callable(answer):
            return self._wrong(f"Give the function itself, `{self.name}`, without calling it.")
        written = with_time_limit(answer)
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            try:
                remark = self._compare(written, strict)
            except _NoValuesError as problem:
                remark = problem.remark
        return self._wrong(str(written.stopped)) if written.stopped else remark

    def _taken(self, answer: Any, strict: bool) -> Any:
        return with_time_limit(answer) if callable(answer) and not is_unwritten(answer) else None

    def _equals(self, answer: Any, value: Any, strict: bool) -> bool:
        answer = with_time_limit(answer)
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            try:
                given = self._values_of(answer)
            except Exception:
                return False
            return self._gives(value, given)

    def _is_attempt(self, value: Any, remark: Remark) -> bool:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            try:
                given = self._values_of(value)
            except Exception:
                return False
            if not np.isfinite(given).all() or np.allclose(given, given[0], atol=0):
                return False
            return bool(remark.mistake) or self._looks_computed(given)

    def _looks_computed(self, given: Array) -> bool:
        """Whether the values are of about the right size, and vary by about the right amount."""
        right = np.concatenate([_flat(self.right(*point)) for point in self.points])
        if given.shape != right.shape:
            return False
        differs = given != right
        factors = np.append(given[differs] / right[differs], np.ptp(given) / np.ptp(right))
        return bool(np.all((factors >= 1 / PLAUSIBLE_FACTOR) & (factors <= PLAUSIBLE_FACTOR)))

    def _values_of(self, answer: Callable[..., Any]) -> Array:
        return np.concatenate([_flat(self._run(answer, point)) for point in self.points])

    def _compare(self, answer: Callable[..., Any], strict: bool) -> Remark:
        wanted = [_flat(self.right(*point)) for point in self.points]
        pairs = zip(self.points, wanted, strict=True)
        results = [self._try(answer, point, values, strict) for point, values in pairs]
        given, right = np.concatenate(results), np.concatenate(wanted)
        for accepted in (Also(self.right), *self.also):
            if self._gives(accepted.answer, given):
                if self.vectorised and not self._takes_arrays(answer, given):
                    return self._wrong(
                        "The values are right one at a time, but the function should also take an "
                        f"array and give one value for each entry. {_USE_NUMPY}"
                    )
                return self._right(accepted.message)
        if not strict and any(np.array_equal(given, right.round(d)) for d in (2, 3, 4)):
            return self._right("But do not round inside it: a search needs all the digits.")
        agree = [self._close(*pair) for pair in zip(results, wanted, strict=True)]
        first = agree.index(False) if False in agree else 0
        example = (
            f"{self._call(self.points[first])} gives {_shown(results[first].squeeze())}, "
            f"where {_shown(wanted[first].squeeze())} is right."
        )
        mistake = reason = ""
        # A search for the cause runs the student's code on unusual input, and may itself fail.
        with suppress(Exception):
            mistake = next(filter(None, self._reasons(answer, results, right)), "")
            reason = mistake or self._observation(answer, results)
        if reason:
            return self._wrong(reason if strict else f"{reason} {example}", mistake)
        contrast = f"{self._call(self.points[agree.index(True)])} is right." if any(agree) else ""
        return self._wrong(sentences(example, contrast, self.hint))

    def _reasons(
        self, answer: Callable[..., Any], results: list[Array], right: Array
    ) -> Iterator[str]:
        """Explanations that reproduce the values, the most telling first."""
        given = np.concatenate(results)
        # This is a fact about the code. Other slips may give the same values: ~1 is −2.
        if self._gives(lambda *point: self._run(answer, _with_booleans(point)), right):
            yield _FLAGS
        yield self._known_mistake(answer)
        yield either([said for repair, said in _REPAIRS if self._close(repair(given), right)])
        if self._close(np.concatenate([values[::-1] for values in results]), right):
            yield "The values are right, but their order is reversed."
        yield self._terms_off(answer, given)
        if np.isfinite(given).all():
            if self._close(given - (given[0] - right[0]), right):
                yield (
                    f"The shape is right, but every value is off by {given[0] - right[0]:+.6g}. "
                    "A constant term is missing, or there is an extra one."
                )
            if self._close(given * (right[0] / given[0]), right):
                yield f"Every value is {given[0] / right[0]:.4g} times the right one."
        yield from self._misread_arguments(given)

    def _known_mistake(self, answer: Callable[..., Any]) -> str:
        """The message of the key's mistakes that have the same values, however many those are."""
        try:
            given = self._values_of(answer)
        except Exception:
            return ""
        return either([one.message for one in self.mistakes if self._gives(one.answer, given)])

    def _observation(self, answer: Callable[..., Any], results: list[Array]) -> str:
        """What can be said of a function whose values nothing reproduces."""
        for point, values in zip(self.points, results, strict=True):
            if not np.isfinite(values).all() and (cause := self._why_not_finite(answer, point)):
                return cause
        return self._about_the_code(answer)

    def _terms_off(self, answer: Callable[..., Any], given: Array) -> str:
        """Which terms of a sum are wrong, if the question knows its terms."""
        return ""

    def _misread_arguments(self, given: Array) -> Iterator[str]:
        """Finds (θ, α) taken for (μ, σ) and the like: the right formula, at other arguments."""
        names = dict(enumerate(self.arguments))
        places = [i for i in names if isinstance(self.points[0][i], float)]
        for chosen in (*combinations(places, 1), *combinations(places, 2)):
            for forms in product(_MISREADINGS, repeat=len(chosen)):
                changes = dict(zip(chosen, forms, strict=True))
                if self._gives(_after(changes, self.right), given):
                    used = {names[i]: form.format(names[i]) for i, form in changes.items()}
                    said = " and ".join(f"{new} in place of `{old}`" for old, new in used.items())
                    meanings = (_MEANINGS.get(new, "") for new in used.values())
                    yield sentences(f"That is the right formula with {said}.", *meanings)

    def _why_not_finite(self, answer: Callable[..., Any], point: Point) -> str:
        recording = warnings.catch_warnings(record=True, action="always")
        with recording as met, np.errstate(all="warn"), suppress(Exception):
            self._run(answer, point)
        causes = _causes(" ".join(str(warning.message) for warning in met or []))
        return causes and f"At {self._call(point)} the result is not a finite number. {causes}"

    def _about_the_code(self, written: Any) -> str:
        answer = written.function
        if not inspect.isfunction(answer):
            return ""
        for name, helper in answer.__globals__.items():
            if name in answer.__code__.co_names and inspect.isfunction(helper):
                outside = set(_arguments(answer)) & _loaded(helper, "LOAD_GLOBAL")
                if outside and helper.__globals__ is answer.__globals__:
                    return (
                        f"It calls `{name}`, which reads the notebook's own {_listed(outside)}, "
                        "not your arguments of the same name. Write the formula out again."
                    )
        used = _loaded(answer, "LOAD_FAST") | set(answer.__code__.co_cellvars)
        unused = (set(self.arguments) & set(_arguments(answer))) - used
        return f"Your function never uses {_listed(unused)}." if unused else ""

    def _gives(self, function: Callable[..., Any], values: Array) -> bool:
        """Whether the function has these values at the points. One that fails there has not."""
        try:
            first = _flat(function(*self.points[0]))
            shift = values[0] - first[0] if self.up_to_constant else 0.0
            if not self._close(first + shift, values[: first.size], scale=values):
                return False
            own = np.concatenate([_flat(function(*point)) for point in self.points])
            return bool(np.isfinite(values).any()) and self._close(values - shift, own)
        except Exception:
            return False

    def _run(self, answer: Callable[..., Any], point: Point) -> Any:
        # Copies, in case the function changes its arguments in place.
        values = [x.copy() if isinstance(x, np.ndarray | list) else x for x in point]
        own = _arguments(answer)
        if own != self.arguments and sorted(own) == sorted(self.arguments):
            return answer(**dict(zip(self.arguments, values, strict=True)))
        return answer(*values)

    def _try(self, answer: Any, point: Point, wanted: Array, strict: bool) -> Array:
        """The student's values at one point."""
        call = self._call(point)
        try:
            result = self._run(answer, point)
        except Exception as error:
            raise _NoValuesError(self._on_error(answer, point, error)) from None
        if result is ... or (result is None and is_unwritten(answer.function)):
            raise _NoValuesError(self._unanswered())
        values = as_numbers(result if strict else getattr(result, "statistic", result))
        if result is None:
            problem = f"{call} returns nothing. End the function with `return` and the value."
        elif values is None:
            problem = f"{call} returns a value of type `{type(result).__name__}`, not a number."
        elif values.size != wanted.size:
            if mistake := self._known_mistake(answer):
                raise _NoValuesError(self._wrong(mistake, mistake))
            hint = " Add the terms up with `np.sum`." if wanted.size == 1 else ""
            problem = f"{call} should give {wanted.size}, not {values.size} values.{hint}"
        else:
            return values.ravel()
        raise _NoValuesError(self._wrong(problem))

    def _on_error(self, answer: Any, point: Point, error: Exception) -> Remark:
        said = str(error).rstrip(". ")
        if "ellipsis" in said or isinstance(error, NotImplementedError):
            return self._unanswered()
        if not _accepts(answer, point):
            count = f"{len(point)} argument{'s' if len(point) > 1 else ''}"
            own = f"{getattr(answer, '__name__', 'f')}({', '.join(_arguments(answer))})"
            return self._wrong(
                f"The function should take {count}, as in {self._call(point)}. You gave `{own}`."
            )
        advice = _causes(said) or self._about_the_code(answer)
        if any(sign in said for sign in ("Python scalars", "truth value of an")):
            advice = f"It must work on arrays. {_USE_NUMPY}"
        elif "bitwise_xor" in said or "for ^" in said:
            advice = "A power is written `**` in Python, not `^`."
        stops = f"{self._call(point)} stops with {type(error).__name__}: {said}."
        return self._wrong(sentences(stops, advice))

    def _takes_arrays(self, answer: Callable[..., Any], one_by_one: Array) -> bool:
        try:
            at_once = np.array(answer(*map(np.array, zip(*self.points, strict=True))), dtype=float)
        except Exception:
            return False
        return at_once.shape == one_by_one.shape and self._close(at_once, one_by_one)

    def _close(self, given: Array, target: Array, scale: Array | None = None) -> bool:
        if self.within is not None:
            return np.allclose(given, target, rtol=0, atol=self.within, equal_nan=True)
        # Near a zero of the function, rounding errors are measured by its size elsewhere.
        sizes = np.abs(np.nan_to_num(target if scale is None else scale, posinf=0, neginf=0))
        floor = _ROUNDING * np.median(sizes)
        return np.allclose(given, target, rtol=_RELATIVE_TOLERANCE, atol=floor, equal_nan=True)

    def _call(self, point: Point) -> str:
        return f"`{self.name}({', '.join(map(_shown, point))})`"


def with_time_limit(function: Callable[..., Any]) -> WrittenFunction:
    """The function with its own name and arguments, but stopped if it never returns."""
    written = WrittenFunction(function)
    update_wrapper(written, function, updated=())
    return written


def is_unwritten(function: Any) -> bool:
    """Whether the body is still `...` or `return ...`, as against one that returns None."""
    if not inspect.isfunction(function):
        return False
    steps = [step for step in dis.Bytecode(function) if step.opname not in ("RESUME", "NOP")]
    if len(steps) > 2 or not steps[0].opname.endswith("_CONST"):
        return False
    # A bare `...` compiles to `return None`. Only its width in the source tells it apart.
    _, _, start, end = steps[0].positions or (0, 0, 0, 0)
    bare = (end or 0) - (start or 0) in (0, len("...")) and function.__name__ != "<lambda>"
    return steps[0].argval is ... or (steps[0].argval is None and bare)


def _arguments(function: Any) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)
    except (TypeError, ValueError):  # Some built-in functions have no signature to go by.
        return []


def _accepts(function: Any, point: Point) -> bool:
    try:
        inspect.signature(function).bind(*point)
    except TypeError:
        return False
    except ValueError:
        pass
    return True


def _loaded(function: Any, instruction: str) -> set[str]:
    """The names that a function reads. From Python 3.13 on, one instruction may read two."""
    steps = [step for step in dis.Bytecode(function) if instruction in step.opname]
    return {str(name) for step in steps for name in np.ravel(step.argval)}


def _after(changes: dict[int, str], function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *point: function(
        *(_MISREADINGS[changes[i]](x) if i in changes else x for i, x in enumerate(point))
    )


def _with_booleans(point: Point) -> Point:
    return tuple(
        x.astype(bool) if isinstance(x, np.ndarray) and np.isin(x, (0, 1)).all() else x
        for x in point
    )


def _causes(reported: str) -> str:
    reported = reported.replace("scalar ", "")
    causes = [cause for sign, cause in _CAUSES.items() if sign in reported]
    return f"On the way it {', and '.join(causes)}." if causes else ""


def _flat(values: Any) -> Array:
    return np.ravel(np.array(values, dtype=float))


def _listed(names: set[str]) -> str:
    return " and ".join(f"`{name}`" for name in sorted(names))


def _shown(value: Any) -> str:
    """An argument or a result, as a student could type it. A long array is cut short."""
    if isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim):
        rest = f", … {len(value)} in all" if len(value) > _MOST_SHOWN else ""
        return f"[{', '.join(map(_shown, value[: 3 if rest else None]))}{rest}]"
    value = value.item() if isinstance(value, np.ndarray | np.generic) and value.size else value
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, int | str):
        return repr(value)
    name = getattr(value, "__name__", None) or getattr(value, "name", None)
    return name if isinstance(name, str) and name.isidentifier() else "…"
