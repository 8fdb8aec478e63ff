"""Questions whose answer is a log-likelihood. A wrong one is traced to the rows' terms.

Each kind of row has its right term and the wrong ones that students write. The diagnosis is the
smallest set of wrong terms that reproduces the student's values at every point.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from itertools import product
from types import FunctionType
from typing import Any

import numpy as np

from ...arrays import Array
from ...data import datasets
from ...data.lifetimes import Lifetimes
from ...models.distribution import Distribution
from .feedback import either
from .function import Function, Point, with_time_limit
from .question import Also, Mistake, sentences

Terms = dict[str, Array]  # what is wrong with a term ("" for nothing), and its value in each row

_EXACTLY = 1e-8  # relative: of thousands of candidates, none may fit by chance
_FAMILIES = ("weibull", "lognormal", "loglogistic")
_MULTIPLY = "Multiply its term by its number of units."
# How a row's term and its number of units make its share of ℓ: the right way, and two wrong ones.
_COUNTINGS: dict[str, Callable[[Array, Array], Array]] = {
    "": np.multiply,
    f"Each row is counted only once. {_MULTIPLY}": lambda term, count: term,
    f"A row's count stands inside the logarithm. {_MULTIPLY}": (
        lambda term, count: term + np.log(count)
    ),
}
# What stands in place of z = (ln t − μ)/σ.
_WRONG_Z: dict[str, Callable[[Array, Any, Any], Array]] = {
    "It looks as if only μ is divided by σ.": lambda t, mu, sigma: np.log(t) - mu / sigma,
    "It looks as if z is multiplied by σ.": lambda t, mu, sigma: (np.log(t) - mu) * sigma,
    "It looks as if z is not divided by σ.": lambda t, mu, sigma: np.log(t) - mu,
    "It looks as if z has the wrong sign.": lambda t, mu, sigma: (mu - np.log(t)) / sigma,
    "It looks as if z has logarithms to base 10.": lambda t, mu, sigma: (np.log10(t) - mu) / sigma,
}
_KINDS = {
    "exact": ("The terms of the failures at known times", "ln f(t)"),
    "right-censored": ("The terms of the right-censored units", "ln R(t)"),
    "left-censored": ("The terms of the left-censored units", "ln F(end)"),
    "interval-censored": ("The terms of the interval-censored units", "ln(F(end) − F(start))"),
    "truncated": ("The truncation terms", "−ln P(the unit could be seen)"),
}


class LogLikelihood(Function):
    """The log-likelihood of `data` under `model`, a function of the student's arguments.

    `model` returns a `Distribution` or a frozen one of scipy's. If the arguments hold the data,
    `data` is a function of them too. The options are those of `Function`.

    >>> data = datasets.seven_components()
    >>> def model(theta):
    ...     return Distribution("exponential", np.log(theta))
    >>> question = LogLikelihood("loglik", data, model, at=[2.0, 4.0, 9.0])
    >>> question.judge(lambda theta: -5 * np.log(theta) - 19.1 / theta).mistake
    'The terms of the right-censored units are missing. Each should be ln R(t).'
    """

    def __init__(
        self,
        name: str,
        data: Lifetimes | Callable[..., Lifetimes],
        model: Callable[..., Any],
        *mistakes: Mistake | Also,
        **options: Any,
    ) -> None:
        self.data, self.model = data, model
        right = wraps(model)(lambda *point: _loglik(self._rows(point), model(*point)))
        super().__init__(name, right, *mistakes, **options)

    def _rows(self, point: Point) -> Lifetimes:
        return self.data(*point) if callable(self.data) else self.data

    def _terms_off(self, answer: Callable[..., Any], given: Array) -> str:
        if not np.isfinite(given).all():
            return ""
        searches = (
            self._other_family,
            self._wrong_terms,
            self._wrong_sum,
            self._wrong_z,
            self._other_data,
        )
        return next(filter(None, (search(given) for search in searches)), "")

    def _other_family(self, given: Array) -> str:
        for family in _FAMILIES:
            if self._fits(given, self._rows, family):
                return f'That is the log-likelihood of another family, `"{family}"`.'
        return ""

    def _wrong_terms(self, given: Array) -> str:
        rows = [self._rows(point) for point in self.points]
        terms = [_terms(self._rows(point), self.model(*point)) for point in self.points]
        found = [
            list(filter(None, [miscounted, *said]))
            for miscounted, counting in _COUNTINGS.items()
            for said in _accounts(given, _sums(rows, terms, counting))
        ]
        if found:
            # Of equally short accounts, one that names the terms beats a bare constant.
            ranks = [(len(said), "constant" in said[-1]) for said in found]
            best = [said for said, rank in zip(found, ranks, strict=True) if rank == min(ranks)]
            return either([sentences(*said) for said in best])
        right = {kind: faults[""] for kind, faults in _sums(rows, terms, np.multiply).items()}
        for kind, own in right.items():
            rest = sum(right.values()) - own
            factor = (given - rest) @ own / (own @ own)
            if _same(given, rest + factor * own):
                return f"{_KINDS[kind][0]} add up to {factor:.4g} times what they should."
        return ""

    def _wrong_sum(self, given: Array) -> str:
        rows = [self._rows(point) for point in self.points]
        terms = [
            np.repeat(sum(_right_terms(data, _frozen(self.model(*point)))), data.count.astype(int))
            for data, point in zip(rows, self.points, strict=True)
        ]
        if _same(given, [own.mean() for own in terms]):
            return "That is the mean of the units' terms. ℓ is their sum."
        if _same(given, [np.log(np.exp(own).sum()) for own in terms]):
            return "That is the logarithm of the factors' sum. Take logarithms first, then add."
        return ""

    def _wrong_z(self, given: Array) -> str:
        for slip, z_of in _WRONG_Z.items():
            # `_gives` allows for a constant, where the question does.
            if self._gives(
                lambda *at, z_of=z_of: _loglik_with(z_of, self._rows(at), self.model(*at)), given
            ):
                return f"{slip} It is z = (ln t − μ)/σ."
        return ""

    def _other_data(self, given: Array) -> str:
        """Finds a lesson's own function or variables, used for the exercise's."""
        for data, family in product(_course_data(), (None, *_FAMILIES)):
            if self._fits(given, lambda point, data=data: data, family):
                return (
                    f"That is a log-likelihood of other data, with {data.units} units: "
                    f"{data.name}. It looks as if you used a function or variables of the "
                    "lesson, which belong to those data."
                )
        return ""

    def _fits(self, given: Array, rows: Callable[..., Lifetimes], family: str | None) -> bool:
        """Whether the values are ℓ of these rows, under the model or the same in another family."""
        for value, point in zip(given, self.points, strict=True):
            model, data = self.model(*point), rows(point)
            if family and isinstance(model, Distribution):
                model = Distribution(family, model.mu, model.sigma, model.threshold)
            # A model with a location for each row belongs to its own data.
            if np.size(_frozen(model).cdf(1)) not in (1, len(data)):
                return False
            if not _same(value, _loglik(data, model)):
                return False
        return True

    def _why_not_finite(self, answer: Callable[..., Any], point: Point) -> str:
        start = self._rows(point).start
        lowest = np.max(_frozen(self.model(*point)).support()[0])
        early = start[np.isfinite(start) & (start < lowest)]
        advice = ""
        if early.size:
            advice = (
                f"The time {early[0]:.6g} lies below the threshold, where F is 0 and R is 1: "
                "treat it separately, or use `np.maximum(t - gamma, 0)`."
            )
        return sentences(super()._why_not_finite(answer, point), advice)

    def _about_the_code(self, written: Any) -> str:
        return super()._about_the_code(written) or next(self._right_on_some_rows(written), "")

    def _right_on_some_rows(self, answer: Any) -> Iterator[str]:
        """If the function is right without one kind of row, then that kind is to blame."""
        for kind, (subject, term) in _KINDS.items():
            try:
                trials = list(self._without(kind, answer))
                if trials and all(self._close(np.array(a), np.array(b)) for a, b in trials):
                    yield f"{subject} are wrong, and the others are right. Each should be {term}."
            except Exception:  # The function need not work for other data.
                continue

    def _without(self, kind: str, answer: Any) -> Iterator[tuple[Any, float]]:
        """The student's value and the right one, for data that lack that kind of row."""
        for point in self.points:
            data = self._rows(point)
            if callable(self.data):
                if not _of_kind(data, kind).any():
                    yield self._run(answer, point), self.right(*point)
            elif _of_kind(data, kind).any():
                whole = data.replace(truncated_below=None, truncated_above=None)
                fewer = whole if kind == "truncated" else data[~_of_kind(data, kind)]
                copy = with_time_limit(_on_other_data(answer.function, fewer))
                yield self._run(copy, point), _loglik(fewer, self.model(*point))


def _on_other_data(function: Any, data: Lifetimes) -> FunctionType:
    """A copy of the function, which finds these data under every name that holds data."""
    names = {
        name: data if isinstance(value, Lifetimes) else value
        for name, value in function.__globals__.items()
    }
    return FunctionType(function.__code__, names, closure=function.__closure__)


def _loglik(data: Lifetimes, model: Any) -> float:
    return float(data.count @ sum(_right_terms(data, _frozen(model))))


def _loglik_with(z_of: Callable[..., Array], data: Lifetimes, model: Distribution) -> float:
    """ℓ of right-censored data, as lesson 6 writes it, with another formula for z."""
    t, standard = data.time, model.family.standard
    z = z_of(t, model.mu, model.sigma)
    log_f = standard.log_pdf(z)[0] - np.log(model.sigma * t)
    return float(data.count @ np.where(data.failed, log_f, standard.log_survival(z)[0]))


def _right_terms(data: Lifetimes, model: Any) -> tuple[Array, Array]:
    """Each row's own term, and its truncation term."""
    below, above = data.truncated_below, data.truncated_above
    with np.errstate(all="ignore"):
        inside = _log_between(model, np.maximum(data.start, below), np.minimum(data.end, above))
        own = np.where(data.exact, model.logpdf(data.start), inside)
        return own, -_log_between(model, below, above)


def _log_between(model: Any, start: Array, end: Array) -> Array:
    # Each tail is computed from its own side, where it keeps its digits.
    lower_tail = np.log(model.cdf(end) - model.cdf(start))
    upper_tail = model.logsf(start) + np.log(-np.expm1(model.logsf(end) - model.logsf(start)))
    return np.where(model.cdf(end) < 0.5, lower_tail, upper_tail)


def _terms(data: Lifetimes, given_model: Any) -> dict[str, Terms]:
    """For each kind of row, the right term and the wrong ones."""
    model, start, end = _frozen(given_model), data.start, data.end
    own, seen = _right_terms(data, model)
    t = np.where(data.failed, end, start)
    log_f, log_r, log_cdf = model.logpdf(t), model.logsf(t), model.logcdf(t)
    any_row = {
        "": own,
        "are missing": np.zeros(len(data)),
        "have the wrong sign": -own,
        "lack the logarithm": np.exp(own),
        "are ln f, as if the unit had failed at that very time": log_f,
        "are ln R, as if the unit still worked at that time": log_r,
        "are ln F, which says only that the unit had failed by then": log_cdf,
        "are the logarithm of the hazard f/R": log_f - log_r,
    }
    exact = any_row | {"have an extra ln R: f is already the hazard times R": own + log_r}
    censored = dict(any_row)
    for name, factor in _factors(given_model, t).items():
        exact[f"lack the density's factor {name}"] = own - factor
        exact[f"have the density's factor {name} upside down"] = own - 2 * factor
        exact[f"have the density's factor {name} twice"] = own + factor
        if np.ndim(factor) == 0:
            once = factor / max(data.count[data.exact].sum(), 1)
            exact[f"have the factor {name} only once between them"] = own - factor + once
        censored[f"have the factor {name}, which belongs to a density only"] = own + factor
    middle = model.logpdf((start + end) / 2)
    interval = any_row | {
        "are ln f at the midpoint, which is not a known time of failure": middle,
        "are ln(f·width), which is only a rectangle under f": middle + np.log(end - start),
        "are ln R(start), which leaves the end out": model.logsf(start),
        "multiply R(start) by F(end), as if of two units": model.logsf(start) + log_cdf,
        "are ln F(end − start), which leaves out lasting to the start": model.logcdf(end - start),
        "are ln F(end) − ln F(start), a difference of logarithms": log_cdf - model.logcdf(start),
        "are ln R(start) − ln R(end), a difference of logarithms": model.logsf(start) - log_r,
    }
    limit = np.where(np.isfinite(data.truncated_above), data.truncated_above, data.truncated_below)
    truncated = {
        "": seen,
        "are missing": np.zeros(len(data)),
        "have the wrong sign": -seen,
        "lack the logarithm": -np.exp(-seen),
        "use the wrong side of the limit, R for F or F for R": -np.log(-np.expm1(-seen)),
        "use the wrong side of the limit, and the wrong sign": np.log(-np.expm1(-seen)),
        "use the density at the limit": -model.logpdf(limit),
        "use F at the unit's own time, not at its limit": -log_cdf,
        "use R at the unit's own time, not at its limit": -log_r,
    }
    return dict(zip(_KINDS, (exact, censored, any_row, interval, truncated), strict=True))


def _factors(model: Any, t: Array) -> Terms:
    """The logarithms of what the change of variable puts in the density."""
    if not isinstance(model, Distribution):
        return {"1/scale": -np.log(model.kwds.get("scale", 1.0))}
    if not model.family.logged:
        return {"1/σ": -np.log(model.sigma)}
    sigma, time = -np.log(model.sigma), -np.log(t - model.threshold)
    return {
        "1/θ": -np.asarray(model.mu),
        "1/σ (a Weibull's α)": sigma,
        "1/t (the Jacobian of ln t)": time,
        "1/(σt) (the Jacobian)": sigma + time,
    }


def _sums(
    rows: list[Lifetimes], terms: list[dict[str, Terms]], counting: Callable
) -> dict[str, Terms]:
    """For each kind of row that occurs, each term's sum over those rows, at every point."""
    sums: dict[str, Terms] = {}
    for kind in _KINDS:
        masks = [_of_kind(data, kind) for data in rows]
        for fault in terms[0][kind] if any(mask.any() for mask in masks) else ():
            values = np.array(
                [
                    np.sum(counting(at[kind][fault], data.count), where=mask)
                    for data, at, mask in zip(rows, terms, masks, strict=True)
                ]
            )
            known = sums.setdefault(kind, {})
            if np.isfinite(values).all() and not any(_same(values, x) for x in known.values()):
                known[fault] = values
    return sums


def _accounts(given: Array, sums: dict[str, Terms]) -> Iterator[list[str]]:
    """Every choice of one term for each kind of row that adds up to the given values."""
    totals = np.zeros_like(given)
    for faults in sums.values():  # Each kind adds an axis.
        totals = totals[..., np.newaxis, :] + np.array(list(faults.values()))
    endings = {
        "": totals,
        "Besides, the whole sum has the wrong sign.": -totals,
        "A constant, {:+.6g}, is added to the whole sum.": totals - totals[..., :1] + given[0],
    }
    for ending, values in endings.items():
        for choice in np.argwhere(_same(given, values)):
            chosen = {kind: list(sums[kind])[i] for kind, i in zip(sums, choice, strict=True)}
            said = [
                f"{_KINDS[kind][0]} {fault}. Each should be {_KINDS[kind][1]}."
                for kind, fault in chosen.items()
                if fault
            ]
            yield [*said, ending.format(given[0] - totals[*choice, 0])] if ending else said


def _of_kind(data: Lifetimes, kind: str) -> Array:
    if kind == "truncated":
        return np.isfinite(data.truncated_below) | np.isfinite(data.truncated_above)
    return data.kind == kind


def _same(given: Any, values: Any) -> Any:
    """Whether they agree at all the points, which lie along the last axis."""
    return np.atleast_1d(np.abs(given - values) <= _EXACTLY * (1 + np.abs(given))).all(axis=-1)


def _frozen(model: Any) -> Any:
    return model.to_scipy() if isinstance(model, Distribution) else model


def _course_data() -> list[Lifetimes]:
    every = [getattr(datasets, name)() for name in datasets.__all__]
    every += [datasets.channing_house("female"), datasets.aids_transfusion("adult")]
    return [data for data in every if isinstance(data, Lifetimes)]
