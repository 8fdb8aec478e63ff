"""The coverage lab, against coverages that are known exactly."""

import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt
from lifetime_teach.explore.coverage_lab import _plan

SAMPLES = 5000


def shown(**values):
    explorer = lt.explore.coverage_lab()
    for name, value in values.items():
        explorer.controls[name].value = value
    return explorer.readout


def simulated(share):
    """Equal to within 3.5 Monte Carlo standard errors."""
    return pytest.approx(share, abs=3.5 * np.sqrt(share * (1 - share) / SAMPLES))


def test_a_complete_lognormal_sample_follows_students_t():
    n = 5
    readout = shown(n=n, censored=0, family="lognormal", quantity="median")
    critical = stats.chi2.ppf(0.95, 1)
    limits = {"transformed": critical / n, "likelihood": np.expm1(critical / n)}
    for method, limit in limits.items():
        tail = stats.t.sf(np.sqrt((n - 1) * limit), n - 1)
        assert readout[method] == simulated(1 - 2 * tail)
        assert readout[f"{method}_too_low"] == simulated(tail)
        assert readout[f"{method}_too_high"] == simulated(tail)


def test_an_exponential_stopped_at_a_failure_follows_the_chi_square():
    r = 8
    readout = shown(n=20, censored=0.6, family="exponential", scheme="failure")
    assert readout["exact"] == simulated(0.95)
    too_low = stats.chi2.cdf(2 * r / (1 + stats.norm.ppf(0.975) / np.sqrt(r)), 2 * r)
    assert readout["standard_too_low"] == simulated(too_low)


def test_samples_with_no_failure_are_counted():
    readout = shown(n=10, censored=0.9, family="exponential")
    assert readout["samples"] == SAMPLES
    assert readout["no_maximum"] == simulated(0.9**10)
    parts = ["likelihood", "likelihood_too_low", "likelihood_too_high", "no_maximum"]
    assert sum(readout[part] for part in parts) == pytest.approx(1)
    covered = np.array([readout[m] for m in ("standard", "transformed", "likelihood", "exact")])
    assert readout["mc_error"] == pytest.approx(stats.bernoulli.std(covered).max() / SAMPLES**0.5)


@pytest.mark.parametrize("scheme", ["time", "failure", "random"])
@pytest.mark.parametrize("family", ["weibull", "loglogistic"])
def test_each_scheme_censors_the_chosen_share(scheme, family):
    truth = lt.Distribution(family, 0, 0.5)
    sample = lt.simulate(truth, SAMPLES, seed=1, **_plan(truth, SAMPLES, 0.8, scheme))
    assert 1 - sample.failures / SAMPLES == simulated(0.8)


def test_the_exponential_has_no_sigma_to_estimate():
    explorer = lt.explore.coverage_lab()
    explorer.controls["family"].value = "exponential"
    explorer.controls["quantity"].value = "sigma"
    assert explorer.readout == {}
    assert "σ is fixed at 1" in explorer.message
