import itertools

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.simulation import coverage_lab
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
WEIBULL = lt.Distribution("weibull", 0.0, 0.5)
EXPONENTIAL = lt.Distribution("exponential", 0.0)


@pytest.mark.parametrize("family", plain.FAMILIES)
@pytest.mark.parametrize("window", [(0.0, 1.0), (0.2, 0.7), (0.999, 1.0)])
def test_samples_follow_the_distribution_inside_the_window(family, window):
    theirs = plain.frozen(family, 1.0, 1.0)
    below, above = theirs.ppf(window)
    data = lt.simulate(
        lt.Distribution(family, 1.0), 2000, seed=3, truncated_below=below, truncated_above=above
    )
    assert stats.kstest(theirs.cdf(data.time), "uniform", (window[0], np.ptp(window))).pvalue > 0.01


def test_entry_far_in_the_tail_forgets_its_age():
    data = lt.simulate(EXPONENTIAL, 2000, seed=3, truncated_below=200)
    assert stats.kstest(data.time - 200, "expon").pvalue > 0.01


def test_each_scheme_censors_the_same_lifetimes_in_its_own_way():
    def sample(**scheme):
        return lt.simulate(WEIBULL, 30, seed=8, **scheme)

    life, own = sample().time, np.linspace(0.1, 2, 30)
    assert sample(stop_at=0.8).time.tolist() == np.minimum(life, 0.8).tolist()
    assert sample(stop_after=9).time.tolist() == np.minimum(life, np.sort(life)[8]).tolist()
    assert sample(censor_at=own).failed.tolist() == (life <= own).tolist()
    inspected, edges = sample(inspect_at=[1.0, 0.5]), np.array([-np.inf, 0.5, 1.0, np.inf])
    cell = np.searchsorted(edges, life)
    assert (inspected.start.tolist(), inspected.end.tolist()) == (
        edges[cell - 1].tolist(),
        edges[cell].tolist(),
    )
    once = sample(inspect_at=own[:, None])
    assert np.where(life <= own, once.end, once.start).tolist() == own.tolist()


def test_coverage_of_the_exponential_matches_the_gamma_distribution():
    table = lt.coverage(EXPONENTIAL, 12, "theta", seed=5, samples=20_000, stop_after=4).table
    estimate, z = stats.gamma(4, scale=1 / 4), stats.norm.ppf(0.975)  # θ̂/θ, with r = 4
    expected = {
        "standard": (estimate.cdf(1 / (1 + z / 2)), estimate.sf(1 / (1 - z / 2))),
        "transformed": (estimate.cdf(np.exp(-z / 2)), estimate.sf(np.exp(z / 2))),
        "exact": (0.025, 0.025),
    }
    for method, sides in expected.items():
        found = table.loc[method, ["too_low", "too_high"]].tolist()
        assert found == pytest.approx(sides, abs=3 * table.mc_error[method])


@pytest.mark.parametrize(
    "scheme", [{"stop_at": 0.5}, {"inspect_at": [0.6, 0.9, 1.2]}, {"truncated_above": 1.1}]
)
def test_the_batch_counts_what_a_loop_of_fits_counts(scheme):
    truth, random, counts = WEIBULL.quantile(0.2), np.random.default_rng(2), np.zeros(4)
    for _ in range(60):
        try:
            fit = lt.fit(lt.simulate(WEIBULL, 6, seed=random, **scheme), "weibull")
        except lt.NoMaximumError:
            counts[3] += 1
        else:
            lower, upper = fit.quantile(0.2).interval(level=0.7)
            counts[:3] += lower <= truth <= upper, upper < truth, lower > truth
    result = lt.coverage(
        WEIBULL, 6, lambda fit: fit.quantile(0.2), seed=2, samples=60, level=0.7, **scheme
    )
    assert counts[3] > 0
    assert result.table.loc["likelihood"].tolist()[:4] == pytest.approx(counts / 60)
    assert (result + result).table.mc_error.tolist() == pytest.approx(
        result.table.mc_error / 2**0.5
    )


def test_samples_without_a_failure_are_counted_not_dropped():
    table = lt.coverage(EXPONENTIAL, 5, "theta", seed=1, samples=10_000, stop_at=0.2).table
    assert table.no_maximum.tolist() == pytest.approx([np.exp(-1)] * 4, abs=0.015)
    assert lt.coverage(WEIBULL, 1, "mu", seed=1, samples=10).table.no_maximum.tolist() == [1, 1, 1]


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr(coverage_lab.time, "monotonic", itertools.count(step=2).__next__)
    lt.coverage(EXPONENTIAL, 30, "theta", seed=1, samples=3000)
    assert "Simulated 2,000 of 3,000 samples" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lt.simulate(WEIBULL, 5, seed=1, stop=3), "Did you mean 'stop_at'"),
        (lambda: lt.simulate(WEIBULL, 5, seed=1, stop_after=6), "only 5 units"),
        (lambda: lt.simulate(WEIBULL, 2.5, seed=1), "whole number"),
        (lambda: lt.simulate(WEIBULL, 5, seed=1, censor_at=[1, 2]), "each of the 5 units"),
        (lambda: lt.simulate(WEIBULL, 5, seed=1, truncated_above=-1), "no probability"),
        (lambda: lt.coverage(EXPONENTIAL, 5, "sigma", seed=1), "Choose another quantity"),
    ],
)
def test_bad_schemes_are_explained(call, words):
    with pytest.raises(ValueError, match=words):
        call()
