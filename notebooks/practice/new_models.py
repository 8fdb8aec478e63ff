"""Problems in several parts, as exams set them: formulas, then numbers, then a conclusion."""

from collections.abc import Callable
from functools import partial
from random import Random

import numpy as np
from scipy import optimize

from lifetime_teach.classroom.checks.practice import Task, kind
from lifetime_teach.classroom.exercises import (
    Choice,
    Formula,
    Interval,
    Mistake,
    Number,
    mistakes,
)

_SIDES = np.array([-1.96, 1.96])
_CRITICAL = 3.84
_KEEP_DIGITS = "W is a small difference of large numbers, so keep three decimals in ℓ."
_INTEGRATE = "H(t) is the integral of the hazard from 0 to t."
_ADD_UP = "Each failure adds ln h, and every unit adds −H."
_SOLVE = "Differentiate ℓ, set the derivative to zero, and solve."
_SECOND_DERIVATIVE = "The observed information is minus the second derivative of ℓ."
_YES_OR_NO = '`"yes"` or `"no"`'


def _sample(
    draw: Random, n: int, time_at: Callable[[float], float]
) -> tuple[np.ndarray, np.ndarray]:
    """n whole times in order, and δ. `time_at` gives the time with a given cumulative hazard."""
    y = np.sort([int(np.ceil(time_at(draw.expovariate(1)))) for _ in range(n)])
    delta = np.ones(n, dtype=int)
    delta[draw.sample(range(1, n), 2)] = 0
    return y, delta


def _listed(y: np.ndarray, delta: np.ndarray) -> str:
    marked = (str(time) if failed else f"{time}+" for time, failed in zip(y, delta, strict=True))
    return f"with + for a censored time: {', '.join(marked)}."


def _parts(introduction: str, *parts: str) -> str:
    lettered = (f"**({letter})** {part}" for letter, part in zip("abcdef", parts, strict=False))
    return "\n\n".join([introduction, *lettered])


def _is_clear(w: float) -> bool:
    """Whether W is far enough from 0 and from 3.84 for rounding not to matter."""
    return 0.8 < w < 3.4 or 4.3 < w < 12


def _test(w: float, follows: str | None = None) -> list[Number | Choice]:
    """The questions for a likelihood-ratio test with one degree of freedom."""
    rejected, other = ("yes", "no") if w > _CRITICAL else ("no", "yes")
    return [
        Number("w", w, mistakes.half_w(w / 2), within=0.1, if_close=_KEEP_DIGITS, follows=follows),
        Choice("rejected", rejected, Mistake(other, "Compare W with 3.84."), follows="w > 3.84"),
    ]


def _conclusion(w: float, if_rejected: str, if_not: str) -> str:
    if w > _CRITICAL:
        return f"W is above 3.84, so the answer is **yes**. {if_rejected}"
    return f"W is below 3.84, so the answer is **no**. {if_not}"


@kind("A hazard that is a power of the age", lesson=16, long=True)
def power_hazard(draw: Random) -> Task:
    k = draw.choice([2, 3])
    while True:
        y, delta = _sample(draw, 7, lambda hazard: 8 * hazard ** (1 / k))
        r, q, claim = int(delta.sum()), int(np.sum(y**k)), draw.randint(5, 16)
        theta = (q / r) ** (1 / k)
        highest, claimed = (-k * r * np.log(x) - q / x**k for x in (theta, claim))
        w = 2 * (highest - claimed)
        if _is_clear(w):
            break
    se = theta / (k * r**0.5)
    power = "t" if k == 2 else "t^2"
    ask = partial(Formula, symbols="theta t r y", where={"q": f"sum(y^{k})"})
    return Task(
        _parts(
            rf"The hazard of a drill bit is $h(t) = {k}{power}/\theta^{k}$. Of $n$ bits, $r$ have "
            rf"failed and the others are right-censored. Let $q = \sum y_i^{k}$, over all the "
            "recorded times.",
            r"Find the cumulative hazard $H(t)$.",
            r"Find the log-likelihood $\ell(\theta)$, in terms of $r$ and $q$. You may leave out "
            "constants.",
            r"Find the estimate $\hat\theta$, and the observed information $I(\theta)$ at any "
            r"$\theta$.",
            f"Here are the times in hours, {_listed(y, delta)} Compute the estimate and its "
            "standard error.",
            rf"The manufacturer claims that $\theta = {claim}$. Find the likelihood-ratio "
            f"statistic $W$. Is the claim rejected at the 5% level, {_YES_OR_NO}?",
        ),
        [
            ask(
                "cumulative",
                f"(t/theta)^{k}",
                Mistake(f"{k} (t/theta)^{k}", f"The integral of t^{k - 1} is t^{k}/{k}."),
                Mistake(
                    f"({k * (k - 1)} t^{k - 2})/theta^{k}",
                    "That is the derivative of h. H is its integral.",
                ),
                hint=_INTEGRATE,
            ),
            ask(
                "loglik",
                f"-{k} r ln(theta) - q/theta^{k}",
                Mistake(
                    f"-r ln(theta) - q/theta^{k}",
                    f"The hazard has θ to the power {k}, so each failure adds −{k} ln θ.",
                ),
                up_to_constant="theta",
                follows=f"-{k} r ln(theta) - sum(subs(cumulative, t, y))",
                hint=_ADD_UP,
                data={"y": y, "delta": delta, "q": q},
                slider=("theta", round(theta / 1.7), round(2.5 * theta)),
            ),
            ask(
                "estimate",
                f"(q/r)^(1/{k})",
                Mistake("q/r", f"That is θ̂^{k}. Take the root."),
                follows="solve(diff(loglik, theta), theta)",
                hint=_SOLVE,
            ),
            ask(
                "information",
                f"{k * (k + 1)} q/theta^{k + 2} - {k} r/theta^2",
                Mistake(f"{k * k} r/theta^2", "That is I at the estimate only. Keep q in it."),
                follows="-diff(diff(loglik, theta), theta)",
                hint=_SECOND_DERIVATIVE,
            ),
            Number(
                "theta_hat",
                theta,
                mistakes.n_for_r((q / len(y)) ** (1 / k)),
                mistakes.dropped_censored((np.sum(delta * y**k) / r) ** (1 / k)),
                follows="estimate",
            ),
            Number(
                "se",
                se,
                Mistake(theta / r**0.5, "θ̂/√r is for the exponential. Use your own information."),
                relative=0.01,
                follows="1/sqrt(subs(information, theta, theta_hat))",
            ),
            *_test(w, f"2 (subs(loglik, theta, theta_hat) - subs(loglik, theta, {claim}))"),
        ],
        [
            rf"(a) Integrate the hazard from 0 to $t$: $H(t) = (t/\theta)^{k}$.",
            r"(b) Each failure adds $\ln h(y_i)$, and every unit adds $-H(y_i)$. Without the "
            rf"constants, $\ell(\theta) = -{k}r\ln\theta - q/\theta^{k}$.",
            rf"(c) The score is $-{k}r/\theta + {k}q/\theta^{k + 1}$. It is zero at "
            rf"$\hat\theta = (q/r)^{{1/{k}}}$. Minus its derivative is "
            rf"$I(\theta) = {k * (k + 1)}q/\theta^{k + 2} - {k}r/\theta^2$.",
            f"(d) Here r = {r} and q = {q}, so θ̂ = **{theta}** hours. At the estimate, I = "
            f"{k * k}r/θ̂², so SE = θ̂/({k}√r) = **{se}**.",
            f"(e) ℓ(θ̂) = {highest:.3f} and ℓ({claim}) = {claimed:.3f}, so W = **{w}**. "
            + _conclusion(w, "The data contradict the claim.", "The claim may be right."),
        ],
        marks=(1, 3, 4, 3, 3),
    )


@kind("A Pareto model", lesson=16, long=True)
def pareto(draw: Random) -> Task:
    while True:
        c, shape = draw.choice([10, 20, 30]), draw.choice([1.2, 2, 3, 4])
        y, delta = _sample(draw, 8, lambda hazard, c=c, shape=shape: c * np.exp(hazard / shape))
        r, q = int(delta.sum()), np.log(y / c).sum()
        ends = r / q * np.exp(_SIDES / r**0.5)
        if abs(ends[0] - 1) > 0.1 and y.max() < 500:
            break
    shown, other = ("yes", "no") if ends[0] > 1 else ("no", "yes")
    ask = partial(Formula, symbols="lambda t r y", where={"c": (0.1, 0.4), "q": "sum(ln(y/c))"})
    return Task(
        _parts(
            r"A repair takes at least a known time $c$. After that, its duration has the hazard "
            r"$h(t) = \lambda/t$. Of $n$ repairs, $r$ have ended and the others are "
            r"right-censored. Let $q = \sum \ln(y_i/c)$, over all the recorded times.",
            r"Find $R(t)$ for $t > c$.",
            r"Find the log-likelihood $\ell(\lambda)$, in terms of $r$ and $q$. You may leave out "
            "constants.",
            r"Find the estimate $\hat\lambda$, and the observed information $I(\lambda)$.",
            f"With $c = {c}$, here are the times in minutes, {_listed(y, delta)} Compute the "
            "estimate, and the 95% transformed interval.",
            r"The mean repair time is finite only if $\lambda > 1$. Does your interval show that "
            f"it is finite, {_YES_OR_NO}?",
        ),
        [
            ask(
                "reliability",
                "(c/t)^lambda",
                Mistake("t^(-lambda)", "The hazard is 0 before c, so integrate it from c to t."),
                Mistake("lambda ln(t/c)", "That is the cumulative hazard H. R is exp(−H)."),
                Mistake("exp(-lambda/t)", "That is exp(−h). Integrate the hazard first."),
                hint="Integrate the hazard from c to t to get H. Then R = exp(−H).",
            ),
            ask(
                "loglik",
                "r ln(lambda) - lambda q",
                up_to_constant="lambda",
                follows="r ln(lambda) + sum(ln(subs(reliability, t, y)))",
                hint=_ADD_UP,
                data={"y": y, "delta": delta, "c": c, "q": q},
                slider=("lambda", round(r / q / 4, 1), round(2.5 * r / q, 1)),
            ),
            ask("estimate", "r/q", follows="solve(diff(loglik, lambda), lambda)", hint=_SOLVE),
            ask(
                "information",
                "r/lambda^2",
                follows="-diff(diff(loglik, lambda), lambda)",
                hint=_SECOND_DERIVATIVE,
            ),
            Number(
                "lambda_hat",
                r / q,
                mistakes.n_for_r(len(y) / q),
                mistakes.dropped_censored(r / np.sum(delta * np.log(y / c))),
                relative=0.01,
                follows="estimate",
            ),
            Interval(
                "interval",
                ends,
                Mistake(r / q * (1 + _SIDES / r**0.5), "That is the standard interval."),
                *mistakes.of_wald(np.log(r / q), r**-0.5, np.exp),
                relative=0.015,
                follows=(f"lambda_hat exp(-1.96/sqrt({r}))", f"lambda_hat exp(1.96/sqrt({r}))"),
            ),
            Choice(
                "finite",
                shown,
                Mistake(other, "It shows that only if the whole interval lies above 1."),
                follows="interval_1 > 1",
            ),
        ],
        [
            r"(a) Integrate the hazard from $c$ to $t$: $H(t) = \lambda\ln(t/c)$. So "
            r"$R(t) = e^{-H(t)} = (c/t)^\lambda$.",
            r"(b) Each ended repair adds $\ln\lambda - \ln y_i$, and every repair adds $-H(y_i)$. "
            r"Without the constants, $\ell(\lambda) = r\ln\lambda - \lambda q$.",
            r"(c) The score $r/\lambda - q$ is zero at $\hat\lambda = r/q$. Minus its derivative "
            r"is $I(\lambda) = r/\lambda^2$.",
            f"(d) Here r = {r} and q = {q}, so λ̂ = **{r / q}**. Its SE is λ̂/√r, so ln λ̂ has the SE "
            f"1/√r. Divide and multiply λ̂ by exp(1.96/√{r}): **{ends[0]}** to **{ends[1]}**.",
            f"(e) The lower end is {'above' if ends[0] > 1 else 'below'} 1, so the answer is "
            f"**{shown}**.",
        ],
        marks=(2, 3, 3, 4, 1),
    )


@kind("A hazard that changes once", lesson=16, long=True)
def piecewise_exponential(draw: Random) -> Task:
    while True:
        tau, factor = draw.choice([10, 20, 30]), draw.choice([0.2, 0.5, 2, 4])
        y, delta = _sample(draw, 10, partial(_piecewise_time, tau, factor))
        r1, r2 = int(delta[y <= tau].sum()), int(delta[y > tau].sum())
        s1, s2 = int(np.minimum(y, tau).sum()), int(np.maximum(y - tau, 0).sum())
        if min(r1, r2) < 2 or tau in y:
            continue
        separate = r1 * np.log(r1 / s1) + r2 * np.log(r2 / s2) - r1 - r2
        common = (r1 + r2) * np.log((r1 + r2) / (s1 + s2)) - r1 - r2
        w = 2 * (separate - common)
        if _is_clear(w):
            break
    ask = partial(Formula, symbols="lambda1 lambda2 r1 r2 s1 s2 t", where={"tau": (0.1, 0.5)})
    return Task(
        _parts(
            r"A pump has the hazard $\lambda_1$ up to the known age $\tau$, and $\lambda_2$ after "
            r"it. In a right-censored sample, $r_1$ pumps fail before $\tau$ and $r_2$ after it. "
            r"The pumps are at risk for the total time $s_1$ before $\tau$, and $s_2$ after it.",
            r"Find the cumulative hazard $H(t)$ for $t > \tau$.",
            r"Find the log-likelihood $\ell(\lambda_1, \lambda_2)$.",
            r"Find the estimate of $\lambda_1$. Then find the estimate of the common hazard under "
            r"the hypothesis $\lambda_1 = \lambda_2$.",
            rf"With $\tau = {tau}$, here are the times in weeks, {_listed(y, delta)} Compute $s_1$ "
            "and $s_2$.",
            r"Find the likelihood-ratio statistic $W$ for $\lambda_1 = \lambda_2$. Is that "
            f"hypothesis rejected at the 5% level, {_YES_OR_NO}?",
        ),
        [
            ask(
                "cumulative",
                "lambda1 tau + lambda2 (t - tau)",
                Mistake("lambda1 tau + lambda2 t", "λ₂ applies only for the time t − τ."),
                Mistake("lambda2 t", "The hazard was λ₁ during the time from 0 to τ."),
                hint="Integrate from 0 to τ, and from τ to t, and add the two.",
            ),
            ask(
                "loglik",
                "r1 ln(lambda1) + r2 ln(lambda2) - lambda1 s1 - lambda2 s2",
                up_to_constant="lambda1 lambda2",
                hint=_ADD_UP,
            ),
            ask("estimate", "r1/s1", follows="solve(diff(loglik, lambda1), lambda1)", hint=_SOLVE),
            ask(
                "common",
                "(r1 + r2)/(s1 + s2)",
                Mistake(
                    "(r1/s1 + r2/s2)/2",
                    "That is the average of the two estimates. Maximise ℓ with one λ.",
                ),
                follows="solve(diff(subs(loglik, lambda2, lambda1), lambda1), lambda1)",
            ),
            Number(
                "before",
                s1,
                Mistake(y[y <= tau].sum(), "A pump that lasts beyond τ was also at risk up to τ."),
                within=0.5,
            ),
            Number(
                "after",
                s2,
                Mistake(y[y > tau].sum(), "Count only the part of each time that is after τ."),
                within=0.5,
            ),
            *_test(
                w,
                f"2 ({r1} ln({r1}/before) + {r2} ln({r2}/after) "
                f"- {r1 + r2} ln({r1 + r2}/(before + after)))",
            ),
        ],
        [
            r"(a) Add the two pieces: $H(t) = \lambda_1\tau + \lambda_2(t - \tau)$.",
            r"(b) Each failure adds the logarithm of its hazard. The sum of all the $H(y_i)$ is "
            r"$\lambda_1 s_1 + \lambda_2 s_2$. So "
            r"$\ell = r_1\ln\lambda_1 + r_2\ln\lambda_2 - \lambda_1 s_1 - \lambda_2 s_2$.",
            r"(c) The score $r_1/\lambda_1 - s_1$ is zero at $\hat\lambda_1 = r_1/s_1$. With one "
            r"$\lambda$, the same steps give $\hat\lambda = (r_1 + r_2)/(s_1 + s_2)$.",
            f"(d) Each pump adds the smaller of y and {tau} to s₁, and the rest of its time to s₂. "
            f"So s₁ = **{s1}** and s₂ = **{s2}** weeks.",
            f"(e) With r₁ = {r1} and r₂ = {r2}, the greatest ℓ is {separate:.3f}. With one hazard "
            f"it is {common:.3f}. So W = **{w}**. "
            + _conclusion(w, "The hazard changes.", "These data do not show a change."),
        ],
        marks=(2, 3, 3, 2, 4),
    )


def _piecewise_time(tau: int, factor: float, hazard: float) -> float:
    """The cumulative hazard is 0.5 at τ. After that, the hazard is multiplied by `factor`."""
    multiple = hazard / 0.5
    return tau * (multiple if multiple < 1 else 1 + (multiple - 1) / factor)


@kind("A Gompertz model", lesson=16, long=True, needs=(6,))
def gompertz(draw: Random) -> Task:
    while True:
        y, delta = _sample(draw, 6, lambda hazard: np.log1p(12 * hazard) / 0.25)
        r, s, failed_time = int(delta.sum()), int(y.sum()), int(delta @ y)

        def profile(b: float, y: np.ndarray = y, r: int = r, total: int = failed_time) -> float:
            return r * np.log(r * b / np.expm1(b * y).sum()) + b * total - r

        best = optimize.minimize_scalar(lambda b: -profile(b), bounds=(0.001, 2))
        b, exponential = round(best.x, 2), r * np.log(r / s) - r
        if 0.1 <= b <= 0.7 and _is_clear(w := 2 * (profile(b) - exponential)):
            break
    total = np.expm1(b * y).sum()
    a = r * b / total
    ask = partial(Formula, symbols="a b t y delta")
    return Task(
        _parts(
            r"The hazard of a battery is $h(t) = a e^{bt}$. We have $n$ recorded times $y_i$, with "
            r"$\delta_i = 1$ for each of the $r$ failures, and $\delta_i = 0$ for a censored time.",
            r"Find the cumulative hazard $H(t)$.",
            r"Find the log-likelihood $\ell(a, b)$.",
            r"For a given $b$, find the $a$ that maximises $\ell$.",
            f"Here are the times in years, {_listed(y, delta)} A computer finds that the profile "
            f"of $b$ is greatest at $b = {b}$. Compute the estimate of $a$, and the greatest "
            r"$\ell$.",
            "As $b$ goes to 0, the model becomes the exponential. Find the likelihood-ratio "
            f"statistic $W$ for $b = 0$. Is that hypothesis rejected at the 5% level, "
            f"{_YES_OR_NO}?",
        ),
        [
            ask(
                "cumulative",
                "a/b * (exp(b t) - 1)",
                Mistake("a/b * exp(b t)", "H(0) must be 0. Subtract the integral's value at 0."),
                Mistake("a (exp(b t) - 1)", "The integral of exp(bt) has the factor 1/b."),
                Mistake("a b exp(b t)", "That is the derivative of h. H is its integral."),
                hint=_INTEGRATE,
            ),
            ask(
                "loglik",
                "r ln(a) + b sum(delta y) - a/b * sum(exp(b y) - 1)",
                up_to_constant="a b",
                hint=_ADD_UP,
                follows="r ln(a) + b sum(delta y) - sum(subs(cumulative, t, y))",
                data={"y": y, "delta": delta, "b": b},
            ),
            ask(
                "best_a", "r b/sum(exp(b y) - 1)", follows="solve(diff(loglik, a), a)", hint=_SOLVE
            ),
            Number(
                "a_hat",
                a,
                mistakes.n_for_r(a * len(y) / r),
                mistakes.dropped_censored(r * b / (delta @ np.expm1(b * y))),
                relative=0.01,
                follows="best_a",
            ),
            Number("greatest", profile(b), within=0.05, follows="subs(loglik, a, a_hat)"),
            *_test(w, f"2 (greatest - ({exponential}))"),
        ],
        [
            r"(a) Integrate the hazard from 0 to $t$: $H(t) = (a/b)(e^{bt} - 1)$.",
            r"(b) Each failure adds $\ln a + b y_i$, and every unit adds $-H(y_i)$. So "
            r"$\ell = r\ln a + b\sum\delta_i y_i - (a/b)\sum(e^{b y_i} - 1)$.",
            r"(c) The score for $a$ is $r/a - (1/b)\sum(e^{b y_i} - 1)$. It is zero at "
            r"$\hat a(b) = rb/\sum(e^{b y_i} - 1)$.",
            f"(d) Here r = {r}, and that sum is {total}. So â = **{a}**. At â the last term of ℓ "
            f"is −r, so ℓ = {r} ln â + {b} × {failed_time} − {r} = **{profile(b)}**.",
            f"(e) The exponential has the total time s = {s}, and its greatest ℓ is r ln(r/s) − r "
            f"= {exponential:.3f}. So W = **{w}**. "
            + _conclusion(w, "The hazard rises with age.", "These data do not show ageing."),
        ],
        marks=(2, 3, 3, 4, 3),
    )


@kind("The ratio of two hazards", lesson=16, long=True)
def proportional_rates(draw: Random) -> Task:
    while True:
        r1, r2 = draw.sample(range(6, 30), 2)
        s1, s2 = (100 * time for time in draw.sample(range(20, 90), 2))
        c, se = (r2 / s2) / (r1 / s1), np.sqrt(1 / r1 + 1 / r2)
        if _is_clear((np.log(c) / se) ** 2):
            break
    ends = c * np.exp(_SIDES * se)
    differ, other = ("no", "yes") if ends[0] < 1 < ends[1] else ("yes", "no")
    ask = partial(Formula, symbols="lambda c r1 r2 s1 s2")
    return Task(
        _parts(
            r"Valves have the constant hazard $\lambda$ in fresh water, and $c\lambda$ in salt "
            r"water. In fresh water $r_1$ valves fail in the total time $s_1$. In salt water $r_2$ "
            r"fail in the total time $s_2$.",
            r"Find the log-likelihood $\ell(\lambda, c)$.",
            r"Find the estimate $\hat c$.",
            r"An estimated hazard $\hat h = r/s$ has the variance $\hat h^2/r$, and the two groups "
            r"are independent. Use the delta method to find the variance of $\ln\hat c$.",
            f"A study has {r1} failures in {s1} days in fresh water, and {r2} failures in {s2} "
            r"days in salt water. Compute $\hat c$, and its 95% transformed interval.",
            f"Does the interval show that the water matters, {_YES_OR_NO}?",
        ),
        [
            ask(
                "loglik",
                "(r1 + r2) ln(lambda) + r2 ln(c) - lambda s1 - c lambda s2",
                up_to_constant="lambda c",
                hint="Each group has an exponential ℓ, with its own hazard. Add the two.",
                data={"r1": r1, "r2": r2, "s1": s1, "s2": s2},
            ),
            ask("estimate", "(r2/s2)/(r1/s1)", hint="Set the derivatives for λ and for c to zero."),
            ask(
                "variance",
                "1/r1 + 1/r2",
                Mistake("1/r2 - 1/r1", "Variances are added, also for a difference."),
                Mistake("1/(r1 + r2)", "Add the variances of the two logarithms, 1/r for each."),
                Mistake(
                    "((r2/s2)/(r1/s1))^2 * (1/r1 + 1/r2)", "That is the variance of ĉ, not of ln ĉ."
                ),
            ),
            Number(
                "c_hat",
                c,
                Mistake(r2 / r1, "That is the ratio of the counts. Divide each by its time."),
                relative=0.01,
                follows="estimate",
            ),
            Interval(
                "interval",
                ends,
                Mistake(c * (1 + _SIDES * se), "That is the standard interval."),
                *mistakes.of_wald(np.log(c), se, np.exp),
                relative=0.015,
                follows=tuple(f"c_hat exp({z} sqrt(variance))" for z in _SIDES),
            ),
            Choice(
                "matters",
                differ,
                Mistake(other, "The water has no effect if c = 1. Is 1 inside the interval?"),
                follows="ln(interval_1) ln(interval_2) > 0",
            ),
        ],
        [
            r"(a) Add the two exponential log-likelihoods: "
            r"$\ell = r_1\ln\lambda - \lambda s_1 + r_2\ln(c\lambda) - c\lambda s_2$.",
            r"(b) The score for $c$ is zero when $c\lambda = r_2/s_2$. The score for $\lambda$ is "
            r"then zero when $\lambda = r_1/s_1$. So $\hat c = (r_2/s_2)/(r_1/s_1)$.",
            r"(c) The derivative of $\ln x$ is $1/x$, so the logarithm of each hazard has the "
            r"variance $1/r$. Their difference is $\ln\hat c$, with the variance $1/r_1 + 1/r_2$.",
            f"(d) ĉ = **{c}**, and ln ĉ has the SE √(1/{r1} + 1/{r2}) = {se}. Divide and multiply "
            f"ĉ by exp(1.96 × {se}): **{ends[0]}** to **{ends[1]}**.",
            f"(e) No effect means c = 1, which is {'inside' if differ == 'no' else 'outside'} the "
            f"interval. So the answer is **{differ}**.",
        ],
        marks=(3, 3, 3, 3, 1),
    )


@kind("An exponential with a guarantee time", lesson=16, long=True)
def two_parameter_exponential(draw: Random) -> Task:
    while True:
        start = draw.randint(10, 60)
        y, delta = _sample(draw, 7, lambda hazard, start=start: start + 25 * hazard)
        if y[0] < y[1] and np.ptp(y) > 25:
            break
    n, r, s, first = len(y), int(delta.sum()), int(y.sum()), int(y[0])
    theta, t = (s - n * first) / r, first + draw.randint(8, 20)
    reliability = np.exp(-(t - first) / theta)
    ask = partial(Formula, symbols="theta gamma r s n")
    return Task(
        _parts(
            r"A seal cannot fail before the unknown time $\gamma$. After that, its hazard is "
            r"$1/\theta$. Of $n$ seals, $r$ have failed and the others are right-censored. The sum "
            r"of all the recorded times is $s$, and the smallest of them is a failure.",
            r"Find $\ell(\theta, \gamma)$, for $\gamma$ up to the first failure.",
            r"Find $\partial\ell/\partial\gamma$. For a given $\gamma$, find the $\theta$ that "
            r"maximises $\ell$.",
            f"Here are the times in days, {_listed(y, delta)} Find the estimates of "
            rf"$\gamma$ and $\theta$, and estimate $R({t})$.",
            r"Does the observed information give a valid standard error for $\hat\gamma$, "
            f"{_YES_OR_NO}?",
        ),
        [
            ask(
                "loglik",
                "-r ln(theta) - (s - n gamma)/theta",
                Mistake(
                    "-r ln(theta) - (s - r gamma)/theta",
                    "A censored seal also has no hazard before γ. Subtract γ from all n times.",
                ),
                Mistake("-r ln(theta) - (s - gamma)/theta", "Subtract γ from each of the n times."),
                up_to_constant="theta gamma",
                hint=_ADD_UP,
                data={"y": y, "delta": delta},
            ),
            ask(
                "slope",
                "n/theta",
                Mistake("1/theta", "That is for one seal. All n of them have γ in their term."),
                follows="diff(loglik, gamma)",
            ),
            ask("best_theta", "(s - n gamma)/r", follows="solve(diff(loglik, theta), theta)"),
            Number(
                "gamma_hat",
                first,
                Mistake(0, "ℓ rises with γ, so choose the largest γ that the data allow."),
                within=0.01,
            ),
            Number(
                "theta_hat",
                theta,
                mistakes.n_for_r(theta * r / n),
                Mistake(s / r, "That is the estimate for γ = 0. Subtract γ̂ from each time."),
                follows="subs(best_theta, gamma, gamma_hat)",
            ),
            Number(
                "reliability",
                reliability,
                Mistake(np.exp(-t / theta), "The hazard starts at γ̂, so use t − γ̂."),
                relative=0.01,
                probability=True,
                follows=f"exp(-({t} - gamma_hat)/theta_hat)",
            ),
            Choice(
                "valid",
                "no",
                Mistake("yes", "That theory needs a maximum at which the score is zero."),
            ),
        ],
        [
            r"(a) Each failure adds $-\ln\theta$, and every seal adds $-(y_i - \gamma)/\theta$. So "
            r"$\ell = -r\ln\theta - (s - n\gamma)/\theta$.",
            r"(b) $\partial\ell/\partial\gamma = n/\theta$, which is always positive. The score "
            r"for $\theta$ is zero at $\hat\theta(\gamma) = (s - n\gamma)/r$.",
            f"(c) ℓ rises with γ as far as the first failure, so γ̂ = **{first}** days. Then θ̂ = "
            f"({s} − {n} × {first})/{r} = **{theta}** days, and R({t}) = exp(−{t - first}/θ̂) = "
            f"**{reliability}**.",
            "(d) The answer is **no**. The maximum is on the edge of the range of γ. The score is "
            "not zero there, and ℓ is not like a parabola.",
        ],
        marks=(3, 3, 4, 2),
    )
