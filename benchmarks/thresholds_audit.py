"""Hold the 1.92 intervals of thresholds and GETS against a brute-force profile, on small samples.

python -m benchmarks.thresholds_audit [samples [first seed]]
"""

import sys
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import lifetime_teach as lt
from lifetime_teach.data.rows import Rows
from tests import brute_force

FAMILIES = ("weibull", "lognormal", "loglogistic", "sev-gets", "normal-gets")
DROP, TOLERANCE = 1.920729, 0.005
# Farther out than this many widths of the data, the brute force's ln(t − γ) loses its digits.
FARTHEST = 1e4
# A quantile's profile can jump at the first failure. An end there is checked this far to each side.
HAIR = 1e-4


def sample(seed: int) -> tuple[str, lt.Lifetimes]:
    """8 to 30 units; a third of the samples censored, and three in five rounded."""
    random, family = np.random.default_rng(seed), FAMILIES[seed % len(FAMILIES)]
    drawn_from = {"sev-gets": "weibull", "normal-gets": "lognormal"}.get(family, family)
    truth = lt.Distribution(drawn_from, np.log(80), random.uniform(0.15, 0.7), 60)
    scheme = {"stop_at": round(truth.quantile(0.8), -1)} if random.random() < 1 / 3 else {}
    data = lt.simulate(truth, random.integers(8, 31), seed=random, **scheme)
    if width := random.choice([0, 0, 1, 10, 20]):
        floor = np.floor(data.start / width) * width
        data = lt.Lifetimes(floor, np.where(data.exact, floor + width, np.inf))
    return family, data


def heavy_sample(seed: int) -> tuple[str, lt.Lifetimes]:
    """10 to 39 units with a tail so heavy that the mean or SD may be infinite; half rounded."""
    random = np.random.default_rng(seed)
    sigma, n = random.uniform(0.3, 1.1), random.integers(10, 40)
    if seed % 3:
        family, times = "loglogistic", 60 + 80 * np.exp(sigma * random.logistic(size=n))
    else:
        family, times = "sev-gets", 1000 - 80 / random.weibull(1 / sigma, n)
    floor = np.floor(times / 5) * 5
    return family, lt.Lifetimes(floor, floor + 5) if seed % 2 else lt.Lifetimes(times, times)


def bounds_to_try(fit: lt.Fit) -> list[np.ndarray]:
    """Grids of lower bounds and of upper bounds, over the hill on which the maximum stands."""
    maximum, rows = fit._maximum, Rows.of(fit.data)
    likelihood, q = maximum.likelihood, np.linspace(*np.transpose(maximum.bounds)[-1], 90)
    q = np.r_[q, np.linspace(-2.5, 2.5, 30).clip(q[0], q[-1])]
    bend = np.r_[likelihood.bend(q), 1 / FARTHEST, -1 / FARTHEST]
    lowest, highest = bend[0], bend[89]
    bend = np.r_[bend, np.geomspace(1 / FARTHEST, 0.1, 8), -np.geomspace(1 / FARTHEST, 0.1, 8)]
    bend = np.r_[bend, likelihood.width / (rows.first_failure - rows.times)]
    bend = bend[(abs(bend) >= 1 / FARTHEST) & (bend >= lowest) & (bend <= highest)]
    sides = [bend[bend > 0], bend[bend < 0]]
    return [rows.first_failure - likelihood.width / side for side in sides if len(side) > 1]


def verdicts(fit: lt.Fit) -> Iterator[tuple[str, str]]:
    """For each end of several intervals: what the brute force finds, and where."""
    grids, t = bounds_to_try(fit), round(fit.model.quantile(0.08))
    first, hair = Rows.of(fit.data).first_failure, HAIR * np.ptp(fit.data.start)

    def drop_at(held: str | float, value: float) -> float:
        profile = partial(brute_force.threshold_profile, fit.data, fit.family, held, value)
        return fit.loglik - max(map(profile, grids))

    estimates = {0.01: fit.quantile(0.01), 0.1: fit.quantile(0.1), 0.9: fit.quantile(0.9)}
    estimates |= {"R": fit.survival(t), "mean": fit.mean(), "sd": fit.sd(), "iqr": fit.iqr()}
    for quantity, estimate in estimates.items():
        interval = estimate.interval("likelihood")
        for side, end in interval._asdict().items():
            exists, value = getattr(interval, f"{side}_exists"), end
            if np.isnan(end):
                yield "SEARCH FAILED", f"{estimate.name}, {side}"
                continue
            if not exists and fit._maximum.smallest_drop < DROP:
                yield "no end, since the threshold's profile climbs again", ""
                continue
            if quantity == "R":
                held, value = np.clip(1 - end, 1e-9, 1 - 1e-9), t
            else:
                held = quantity
                if np.isinf(end):
                    value = np.sign(end) * 30 * fit.model.iqr() + fit.model.quantile(0.5)
            where = f"{estimate.name}, {side} end {end:.6g}"
            if isinstance(quantity, float) and abs(end - first) < hair and side == "upper":
                right = drop_at(held, end - hair) < DROP < drop_at(held, end + hair)
                yield "jump confirmed" if right else "WRONG JUMP", where
            elif exists and not (quantity == "R" and end in (0, 1)):
                drop = drop_at(held, value)
                right = abs(drop - DROP) < TOLERANCE
                yield "end confirmed" if right else "WRONG END", f"{where}: drop {drop:.4f}"
            elif estimate.exists:
                drop = drop_at(held, value)
                right = drop < DROP + TOLERANCE
                yield "no end, confirmed" if right else "END MISSED", f"{where}: drop {drop:.4f}"
            elif (side == "lower") == (estimate.value > 0):
                # An infinite moment has a finite end if the σ at which it turns finite is inside.
                drop = drop_at("sigma", np.sign(fit.model.sigma) / (1 if held == "mean" else 2))
                right = drop > DROP - TOLERANCE
                yield "no end, confirmed" if right else "END MISSED", f"{where}: drop {drop:.4f}"


def audit(seeds: range, draw: Callable[[int], tuple[str, lt.Lifetimes]] = sample) -> Counter[str]:
    """Count the verdicts. Faults are in capitals, and are printed."""
    counts: Counter[str] = Counter()
    for seed in seeds:
        family, data = draw(seed)
        try:
            with warnings.catch_warnings(action="ignore"):
                fit = lt.fit(data, family, None if "gets" in family else "estimate")
                found = list(verdicts(fit))
        except lt.NoMaximumError:
            counts["samples without a maximum"] += 1
            continue
        counts["samples fitted"] += 1
        for verdict, where in found:
            counts[verdict] += 1
            if verdict.isupper():
                print(f"seed {seed}, {family}: {verdict}: {where}", flush=True)
    return counts


def main(samples: int = 400, first: int = 0) -> int:
    faults = 0
    for draw, size in ((sample, samples), (heavy_sample, samples // 4)):
        print(draw.__doc__)
        for verdict, count in audit(range(first, first + size), draw).most_common():
            print(f"{count:6} {verdict}")
            faults += verdict.isupper()
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
