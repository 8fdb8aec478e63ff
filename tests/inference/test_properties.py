"""What must hold for every family and every scheme of censoring and truncation."""

from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from tests import brute_force
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
# Plain seeds: Hypothesis also draws constants from the modules that happen to be loaded.
seeded = pytest.mark.parametrize("seed", range(12))
every_family = pytest.mark.parametrize("family", plain.FAMILIES)
LIMITS = ("start", "end", "truncated_below", "truncated_above")


@pytest.fixture
def random(request, seed):
    """Each test and family has samples of its own."""
    return np.random.default_rng([seed, *request.node.name.encode()])


@pytest.fixture
def fit(family, random):
    for _ in range(20):
        with suppress(lt.NoMaximumError):
            return lt.fit(sample(family, random), family)
    pytest.fail("No sample has a maximum.")


def sample(family, random):
    sigma = 1.0 if family == "exponential" else 10 ** random.uniform(-2.5, 1)
    truth, n = lt.Distribution(family, random.uniform(-20, 20), sigma), random.integers(5, 41)
    censoring = [
        {},
        {"stop_at": truth.quantile(0.6)},
        {"stop_after": n // 2},
        {"censor_at": truth},
        {"inspect_at": truth.quantile([0.3, 0.45, 0.6, 0.75])},
        {"inspect_at": truth.quantile(random.uniform(0.3, 0.9, (n, 1)))},
    ]
    below = {"truncated_below": truth.quantile(random.uniform(0.01, 0.25, n))}
    above = {"truncated_above": truth.quantile(random.uniform(0.8, 0.999, n))}
    scheme = random.choice(censoring) | random.choice([{}, below, above, below | above])
    return lt.simulate(truth, n, seed=random, **scheme)


@every_family
@seeded
def test_the_score_is_zero_and_no_nearby_point_is_higher(family, fit):
    mu, sigma = fit.model.mu, fit.model.sigma
    assert fit.likelihood.score(mu, sigma) * sigma == pytest.approx(0, abs=1e-6)
    assert plain.loglik(fit.data, family, mu, sigma) == pytest.approx(fit.loglik, abs=1e-6)
    for angle in np.arange(0, 6.3, 0.8):
        wider = 1 if family == "exponential" else np.exp(0.03 * np.sin(angle))
        nearby = plain.loglik(fit.data, family, mu + 0.03 * sigma * np.cos(angle), sigma * wider)
        assert nearby <= fit.loglik + 1e-9


@every_family
@seeded
def test_units_and_row_order_do_not_matter(family, fit, random):
    factor = 10.0 ** random.integers(-9, 10)
    shuffled = fit.data[np.random.default_rng(0).permutation(len(fit.data))]
    other = lt.fit(shuffled.replace(**{n: getattr(shuffled, n) * factor for n in LIMITS}), family)
    assert other.loglik == pytest.approx(fit.loglik - fit.data.exact.sum() * np.log(factor))
    ours, theirs = fit.quantile(0.4), other.quantile(0.4)
    assert (theirs.value, theirs.se) == pytest.approx(
        (ours.value * factor, ours.se * factor), 1e-5, 0
    )
    assert theirs.interval() == pytest.approx(np.multiply(ours.interval(), factor), 1e-5, 0)


@every_family
@seeded
def test_counts_are_the_same_as_repeated_rows(family, fit):
    rows = fit.data
    counted = lt.fit(rows.replace(count=3), family)
    repeated = lt.fit(rows[np.repeat(np.arange(len(rows)), 3)], family)
    assert counted.loglik == pytest.approx(repeated.loglik)
    identity = counted.covariance.to_numpy() @ repeated.information.to_numpy()
    assert identity == pytest.approx(np.eye(len(identity)), abs=1e-4)


@every_family
@seeded
def test_an_independent_profile_meets_the_cut_at_each_end_and_nowhere_if_none(family, fit, random):
    level = random.choice([0.5, 0.9, 0.95, 0.99])
    cut = fit.loglik - stats.chi2.ppf(level, 1) / 2
    estimates = {0.1: fit.quantile(0.1), "mean": fit.mean(), "iqr": fit.iqr()}
    if family != "exponential":
        estimates["sigma"] = fit.parameter("sigma")
    for quantity, estimate in estimates.items():
        interval = estimate.interval("likelihood", level)
        assert interval.lower <= estimate.value <= interval.upper
        for side, end, exists in [
            (-1, interval.lower, interval.lower_exists),
            (1, interval.upper, interval.upper_exists),
        ]:
            if exists and has_digits(end):
                assert brute_force.profile(fit, quantity, end) == pytest.approx(cut, abs=1e-4)
            elif not exists and estimate.exists:
                for value in farther_and_farther(fit, quantity, estimate.value, side):
                    assert brute_force.profile(fit, quantity, value) > cut

    t = fit.model.quantile(0.5)
    interval = fit.survival(t).interval("likelihood", level)
    for end, exists in zip(interval, (interval.lower_exists, interval.upper_exists), strict=True):
        # Holding R(t) at r is holding the quantile for 1 − r at t.
        if not exists:
            assert brute_force.profile(fit, np.clip(1 - end, 1e-9, 1 - 1e-9), t) > cut
        elif 1e-9 < end < 1 - 1e-9:
            assert brute_force.profile(fit, 1 - end, t) == pytest.approx(cut, abs=1e-4)


def has_digits(value):
    return 1e-300 < abs(value) < 1e300


def farther_and_farther(fit, quantity, value, side):
    if quantity in ("sigma", "iqr") or fit.family not in brute_force.NOT_LOGGED:
        return value * np.array([2.0, 10.0, 300.0]) ** side
    return value + side * fit.model.sigma * np.array([1, 10, 300])


@every_family
@seeded
def test_every_model_within_1_92_of_the_top_lies_inside_the_intervals(family, fit):
    sigma = fit.model.sigma * (np.geomspace(0.2, 8, 41) if family != "exponential" else np.ones(1))
    mu, sigma = np.broadcast_arrays(fit.model.mu + sigma * np.linspace(-4, 4, 81)[:, None], sigma)
    inside = fit.likelihood.loglik(mu, sigma) > fit.loglik - 1.92
    models = lt.Distribution(family, mu[inside], sigma[inside])
    for estimate, values in [
        (fit.parameter("mu"), models.mu),
        (fit.quantile(0.1), models.quantile(0.1)),
        (fit.sd(), models.sd()),
    ]:
        lower, upper = estimate.interval()
        assert lower <= values.min() <= values.max() <= upper
