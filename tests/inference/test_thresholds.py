import warnings

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifetime_teach as lt
from benchmarks.thresholds_audit import audit, heavy_sample
from tests import brute_force
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
right_censored = lt.Lifetimes.right_censored
PIKE = lt.datasets.pike_rats()
DROP = stats.chi2.ppf(0.95, 1) / 2
TRUTH = lt.Distribution("weibull", 2, 0.4, threshold=10)
SCHEMES = {
    "censored early": {"censor_at": np.linspace(5, 40, 150)},
    "inspected": {"inspect_at": np.arange(12, 24, 1.5)},
    "truncated": {"truncated_below": np.linspace(0, 16, 150), "truncated_above": 26},
}
STEEP = right_censored([100.1, 100.3, 100.9, 102, 104, 109, 117, 135, 180])


def test_the_profile_table_is_lecture_3s():
    table = lt.threshold_profile(PIKE, "weibull", [0, 100, 140, 143])
    assert table.theta.iloc[:3].tolist() == pytest.approx([234.3, 131.8, 88.0], abs=0.06)
    assert table.alpha.iloc[:3].tolist() == pytest.approx([6.08, 3.38, 1.99], abs=0.006)
    assert table.loc[143].isna().all()


def test_the_boundary_solution_is_the_tables_last_row():
    fit = lt.fit(PIKE, "weibull", "boundary")
    theta = (PIKE.time - 143).sum() / 17
    assert fit.estimates().estimate.tolist() == pytest.approx([theta, 1, 143])
    assert fit.loglik == pytest.approx(-91.718, abs=5e-4)
    # With α = 1 the profile is −r ln(s/r) − r, and s grows by n for each day that γ falls.
    lowest = 143 - 17 * theta * np.expm1(DROP / 17) / 19
    assert fit.parameter("gamma").interval() == pytest.approx((lowest, 143))


def test_a_known_threshold_is_a_shift():
    known = lt.fit(PIKE, "lognormal", threshold=100)
    shifted = lt.fit(right_censored(PIKE.time - 100, PIKE.failed), "lognormal")
    assert known.loglik == pytest.approx(shifted.loglik)
    assert known.quantile(0.1).intervals().to_numpy() == pytest.approx(
        shifted.quantile(0.1).intervals().to_numpy() + 100
    )
    assert known.survival(90).interval() == (1, 1)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("family", ["weibull", "lognormal", "loglogistic"])
def test_the_estimate_is_a_top_with_the_information_of_differences(family, scheme):
    data = lt.simulate(TRUTH, 150, seed=4, **SCHEMES[scheme])
    fit = lt.fit(data, family, "estimate")
    steps = 1 / np.sqrt(np.diag(fit.information)) * 1e-2
    score, hessian = plain.derivatives(
        lambda *x: plain.loglik(data, family, *x),
        (fit.model.mu, fit.model.sigma, fit.threshold),
        steps,
    )
    assert score * steps == pytest.approx(0, abs=1e-7)
    assert fit.information.to_numpy() == pytest.approx(-hessian, rel=1e-3)


HELD = {
    "quantile": (
        lambda f: f.quantile(0.05),
        lambda v, s, g: np.log(v - g) - s * np.log(-np.log(0.95)),
    ),
    "mean": (lambda f: f.mean(), lambda v, s, g: np.log(v - g) - special.gammaln(1 + s)),
    "sd": (lambda f: f.sd(), lambda v, s, g: np.log(v / stats.weibull_min.std(1 / s))),
    "survival": (
        lambda f: f.survival(200),
        lambda v, s, g: np.log(200 - g) - s * np.log(-np.log(v)),
    ),
}


@pytest.mark.parametrize("name", HELD)
def test_likelihood_intervals_refit_the_threshold_too(name):
    fit, (pick, mu_for) = lt.fit(PIKE, "weibull", "estimate"), HELD[name]
    for end in pick(fit).interval():

        @np.errstate(all="ignore")
        def held(u, v, end=end):
            sigma, gamma = np.exp(u), 143 - np.exp(v)
            return plain.loglik(PIKE, "weibull", mu_for(end, sigma, gamma), sigma, gamma)

        assert fit.loglik - plain.maximum(held, [-1.2, 4.0]) == pytest.approx(DROP, abs=1e-5)


def test_survival_before_the_estimated_threshold_is_1_but_not_for_certain():
    fit = lt.fit(PIKE, "weibull", "estimate")
    lower, upper = fit.survival(110).interval()

    @np.errstate(all="ignore")
    def held(u, v):
        sigma, gamma = np.exp(u), 110 - np.exp(v)
        return plain.loglik(PIKE, "weibull", v - sigma * np.log(-np.log(lower)), sigma, gamma)

    assert (fit.survival(110).value, upper) == (1, 1)
    assert fit.loglik - plain.maximum(held, [-2.0, 5.0]) == pytest.approx(DROP, abs=1e-5)


def test_when_the_limit_fits_nearly_as_well_the_far_ends_do_not_exist():
    fit = lt.fit(PIKE, "lognormal", "estimate")
    assert fit.loglik - lt.fit(PIKE, "normal").loglik < DROP
    assert fit.parameter("gamma").interval().lower == -np.inf
    assert fit.parameter("sigma").interval().lower == 0
    assert fit.parameter("mu").interval().upper == np.inf
    assert "not a guarantee time" in repr(fit)


@pytest.mark.parametrize("data", [STEEP, right_censored([500, 600, 700, 800])])
def test_a_profile_that_runs_to_the_first_failure_offers_its_cures(data):
    with pytest.raises(lt.NoMaximumError, match=r"first failure.*rounded.*threshold='boundary'"):
        lt.fit(data, "weibull", "estimate")


@pytest.mark.parametrize(
    ("family", "cure"), [("weibull", "sev-gets"), ("lognormal", "normal-gets")]
)
def test_a_profile_that_runs_to_minus_infinity_offers_gets(family, cure):
    data = right_censored(
        100 - lt.Distribution("lognormal", 2, 0.6).quantile(np.arange(1, 31) / 31)
    )
    with pytest.raises(lt.NoMaximumError, match=f"−∞.*{cure}"):
        lt.fit(data, family, "estimate")
    assert lt.fit(data, cure).parameter("sigma").value < 0


def test_rounding_gives_a_maximum_at_a_corner_and_says_so():
    data = STEEP.rounded(0.1)
    with pytest.warns(lt.LifetimeWarning, match="corner"):
        fit = lt.fit(data, "weibull", "estimate")
    assert fit.threshold == pytest.approx(100.05)
    before, at, after = (
        plain.maximum(lambda *x, g=gamma: plain.loglik(data, "weibull", *x, g), [2, 2])
        for gamma in (100.049, 100.05, 100.051)
    )
    assert max(before, after) < at == pytest.approx(fit.loglik)
    gamma = fit.parameter("gamma")
    assert np.isnan(gamma.se)
    assert gamma.test(gamma.interval()).p_value == pytest.approx([0.05, 0.05], abs=1e-6)


def test_three_parameters_for_two_fractions_are_a_flat_ridge():
    data = lt.Lifetimes([None, 10, 20], [10, 20, None], count=[5, 9, 6])
    with pytest.raises(lt.NoMaximumError, match="flat"):
        lt.fit(data, "weibull", "estimate")


@pytest.mark.parametrize(
    ("gets", "logged", "limit"),
    [("sev-gets", "weibull", "sev"), ("normal-gets", "lognormal", "normal")],
)
def test_gets_is_the_threshold_model_and_smooth_through_zero(gets, logged, limit):
    fit, threshold = lt.fit(PIKE, gets), lt.fit(PIKE, logged, "estimate")
    assert fit.percentiles().to_numpy() == pytest.approx(threshold.percentiles().to_numpy(), 1e-5)
    assert fit.distribution.cdf(200) == pytest.approx(threshold.distribution.cdf(200))
    before, at, after = fit.parameter("sigma").profile([-1e-3, 0, 1e-3])
    assert at == pytest.approx(lt.fit(PIKE, limit).loglik, abs=1e-6)
    assert at == pytest.approx((before + after) / 2, abs=1e-4)


def test_normal_gets_mirrors_with_its_data():
    fit, mirrored = (lt.fit(right_censored(s * PIKE.time), "normal-gets") for s in (1, -1))
    for name in ("a", "sigma"):
        ends = np.array(fit.parameter(name).interval())
        assert mirrored.parameter(name).interval() == pytest.approx(-ends[::-1], rel=1e-5)
    symmetric = lt.fit(right_censored(stats.norm.ppf(np.arange(1, 20) / 20)), "normal-gets")
    assert symmetric.parameter("sigma").value == pytest.approx(0, abs=1e-9)
    assert symmetric.sd().value == pytest.approx(symmetric.data.time.std())


def test_an_exponential_threshold_needs_intervals_or_the_boundary():
    with pytest.raises(lt.NoMaximumError, match="threshold='boundary'"):
        lt.fit(PIKE, "exponential", "estimate")
    # The exponential's counts in equal intervals are geometric, after a first one of its own.
    data = lt.Lifetimes([None, 10, 11, 12], [10, 11, 12, None], count=[200, 400, 200, 200])
    fit = lt.fit(data, "exponential", "estimate")
    theta = 1 / np.log(2)
    assert (fit.parameter("theta").value, fit.threshold) == pytest.approx(
        (theta, 10 + theta * np.log(0.8))
    )
    _, hessian = plain.derivatives(
        lambda t, g: plain.loglik(data, "exponential", np.log(t), 1, g),
        (theta, fit.threshold),
        np.full(2, 1e-4),
    )
    assert fit.information.to_numpy() == pytest.approx(-hessian, rel=1e-4)


def test_rounding_error_under_truncation_never_passes_for_a_better_fit():
    data = lt.simulate(TRUTH, 60, seed=2, truncated_below=np.linspace(6, 12, 60))
    sigma = lt.fit(data, "sev-gets").parameter("sigma")
    assert sigma.profile(0) == pytest.approx(lt.fit(data, "sev").loglik, abs=1e-5)
    assert lt.Likelihood(data, "sev").loglik(-5e21, 1e20) < sigma.max_loglik


def test_a_shallow_minimum_leaves_an_end_missing_until_the_times_are_rounded():
    pike = lt.fit(PIKE, "weibull", "estimate")
    data = lt.simulate(pike.model, 15, seed=3)
    fit = lt.fit(data, "weibull", "estimate")
    near_first = data.time.min() - np.geomspace(1e-6, 1, 30)
    assert lt.threshold_profile(data, "weibull", near_first).loglik.min() > fit.loglik - DROP
    assert "falls by less than 1.92" in repr(fit)
    assert "dips" not in repr(pike)
    assert not fit.quantile(0.5).interval().lower_exists
    rounded = lt.fit(data.rounded(1), "weibull", "estimate")
    assert rounded.quantile(0.5).interval().lower_exists


def grouped(starts, width, censored=()):
    ends = [start + width for start in starts]
    return lt.Lifetimes([*starts, *censored], [*ends, *[None] * len(censored)])


def test_a_narrow_second_top_with_the_threshold_just_below_t_is_found():
    # By a brute-force profile.
    data = grouped([70, 70, 120, 120, 140, 150, 180], 10, [180] * 3)
    with pytest.warns(lt.LifetimeWarning, match="corner"):
        fit = lt.fit(data, "loglogistic", "estimate")
    assert fit.survival(78).interval().upper == pytest.approx(1, abs=1e-5)
    assert fit.survival(78).test(0.99416).statistic == pytest.approx(3.57998, abs=0.005)
    assert fit.quantile(0.004).interval().upper == pytest.approx(78.21399, abs=0.005)
    fit = lt.fit(grouped([100, 100, 100, 120, 140, 140, 180, 200], 20), "lognormal", "estimate")
    assert fit.survival(118).interval().upper == pytest.approx(0.946251, abs=2e-4)


def test_the_sd_of_gets_is_followed_to_its_true_end():
    data = right_censored([141, 163, 98, 145, 116, 153, 101, 127]).rounded(1)
    assert lt.fit(data, "normal-gets").sd().interval().upper == pytest.approx(671, abs=3.4)


@pytest.mark.parametrize("shift", [0, -6, -1000, 1e5])
def test_shifting_all_times_only_shifts_the_threshold(shift):
    fit = lt.fit(right_censored(np.add([0, 2, 3, 5, 8, 13], shift)), "lognormal", "estimate")
    gamma = fit.parameter("gamma")
    assert fit.loglik == pytest.approx(-16.5649207, abs=1e-6)
    assert (gamma.value - shift, gamma.se) == pytest.approx((-2.01618, 4.16023), abs=1e-3)
    assert fit.quantile(0.5).value - shift == pytest.approx(3.89961, abs=1e-4)


@pytest.mark.parametrize("corner", [8, 0])
def test_a_maximum_on_a_censoring_time_is_a_corner(corner):
    data = grouped(np.add([-1, -1, -1, 3, 23, 95], corner), 4, [corner] * 20)
    with pytest.warns(lt.LifetimeWarning, match=f"corner at its maximum, γ = {corner},"):
        fit = lt.fit(data, "weibull", "estimate")
    beside = [
        plain.maximum(lambda mu, sigma, g=g: plain.loglik(data, "weibull", mu, sigma, g), [2, 1.5])
        for g in (corner - 0.01, corner, corner + 0.01)
    ]
    assert fit.loglik == pytest.approx(beside[1]) and max(beside) == beside[1]
    assert fit.threshold == fit.parameter("gamma").value == corner
    assert np.isnan(fit.parameter("gamma").se)


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 20, 5))
def test_intervals_agree_with_a_brute_force_profile(first):
    counts = audit(range(first, first + 5))
    assert counts["end confirmed"] > 20
    assert not [verdict for verdict in counts if verdict.isupper()]


HARD_SAMPLES = {
    "the profile rises above the local maximum": 260,
    "GETS allows a lower tail with an infinite SD": 173,
    "a lower top lies just beyond the end": 219,
    "a quantile's profile jumps past the cut at the first failure": 522,
    "the mean is so near its pole that its profile starts flat": 747,
    "the fitted SD is infinite, and has a lower end": 847,
    "the same, far beyond the pole": 1082,
}


@pytest.mark.parametrize("seed", HARD_SAMPLES.values(), ids=HARD_SAMPLES)
@pytest.mark.slow
def test_hard_samples_agree_with_a_brute_force_profile(seed):
    counts = audit(range(seed, seed + 1))
    assert counts["end confirmed"] > 5
    assert not [verdict for verdict in counts if verdict.isupper()]


@pytest.mark.parametrize("seed", [0, 5, 6, 13])
@pytest.mark.slow
def test_an_infinite_mean_or_sd_has_the_finite_end_that_brute_force_finds(seed):
    family, data = heavy_sample(seed)
    with warnings.catch_warnings(action="ignore", category=lt.LifetimeWarning):  # of a corner
        fit = lt.fit(data, family, None if "gets" in family else "estimate")
    assert not fit.sd().exists
    counts = audit(range(seed, seed + 1), heavy_sample)
    assert not [verdict for verdict in counts if verdict.isupper()]


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("family", ["sev", "normal"])
def test_gets_with_sigma_zero_is_the_plain_family(family, unit):
    data = right_censored(unit * np.random.default_rng(1).weibull(1.8, 30))
    at_zero = lt.fit(data, f"{family}-gets").parameter("sigma").profile(0)
    assert at_zero == pytest.approx(lt.fit(data, family).loglik, abs=1e-6)


@pytest.mark.parametrize("family", ["weibull", "lognormal", "normal-gets"])
def test_a_large_sample_whose_top_is_narrower_than_the_scan_has_walds_intervals(family):
    truth = lt.Distribution(family.replace("normal-gets", "lognormal"), 4, 0.4, 50)
    data = lt.simulate(truth, 20_000, seed=3)
    fit = lt.fit(data, family, None if "gets" in family else "estimate")
    for estimate in (fit.parameter("sigma"), fit.quantile(0.1)):
        wald = estimate.interval("standard")
        assert estimate.interval() == pytest.approx(wald, abs=0.1 * estimate.se)
        assert estimate.test(estimate.value + estimate.se).statistic == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("family", ["normal-gets", "sev-gets"])
def test_interval_ends_that_differ_by_a_rounding_error_are_one_time(family):
    start, count = np.arange(1.0, 8), [2, 6, 13, 20, 17, 9, 3]
    exact = lt.fit(lt.Lifetimes(start, start + 1, count=count), family)
    for direction in (-np.inf, np.inf):
        data = lt.Lifetimes(start, np.nextafter(start + 1, direction), count=count)
        assert lt.fit(data, family).loglik == pytest.approx(exact.loglik, abs=1e-9)


@pytest.mark.parametrize("seed", range(12))
def test_rounding_errors_on_a_level_profile_are_no_maximum(seed):
    """An exponential has no memory, so any γ before every entry age fits equally well."""
    random = np.random.default_rng(seed)
    entry = random.uniform(20, 80, 12)
    times = entry + random.exponential(40, 12)
    with pytest.raises(lt.NoMaximumError, match="runs up to the first failure"):
        lt.fit(lt.Lifetimes(times, times, truncated_below=entry), "exponential", "estimate")


def test_a_top_between_two_corners_is_found_though_the_profile_rises_at_both():
    start = np.repeat(
        [*range(2, 13), 16, 19, 20, 33], [6, 9, 7, 7, 7, 6, 4, 3, 3, 1, 2, 2, 1, 1, 1]
    )
    entries = {6: 2.426, 17: 2.345, 26: 4.015, 27: 2.378, 29: 4.141, 33: 3.73, 37: 3.439}
    entries |= {38: 6.256, 39: 4.454, 40: 4.038, 43: 5.498, 45: 7.274, 46: 7.709, 47: 7.114}
    entries |= {48: 7.328, 49: 8.964, 50: 4.644, 52: 9.597, 53: 2.5, 54: 8.782, 55: 14.497}
    entries |= {56: 14.074, 57: 14.595, 58: 15.974, 59: 25.521}
    data = lt.Lifetimes(start, start + 1, truncated_below=[entries.get(i, 0) for i in range(60)])

    @np.errstate(all="ignore")
    def minus_profile(gamma):
        def minus_loglik(x):
            return -brute_force.logged_loglik(data, "sev-gets", *x, gamma)

        return optimize.minimize(minus_loglik, [1.2, 0.92], method="Nelder-Mead", tol=1e-10).fun

    best = optimize.minimize_scalar(minus_profile, bounds=(2.378, 2.426), options={"xatol": 1e-7})
    fit = lt.fit(data, "sev-gets")
    assert (fit.threshold, fit.loglik) == pytest.approx((best.x, -best.fun), abs=1e-5)


@pytest.mark.parametrize("sigma", [0.003, 0.01, 0.03])
@pytest.mark.parametrize("family", ["lognormal", "loglogistic", "weibull"])
def test_with_mu_held_the_narrow_top_at_a_far_threshold_is_found(family, sigma):
    times = lt.Distribution(family, 7, sigma, -1000).quantile((np.arange(200) + 0.5) / 200)
    data = lt.Lifetimes(np.floor(times), np.floor(times) + 1)
    held = lt.fit(data, family, "estimate", fixed={"mu": 7})
    with np.errstate(all="ignore"):
        assert held.loglik > brute_force.logged_loglik(data, family, 7, sigma, -1000)


def test_mus_profile_rises_to_the_fit_without_a_logarithm_as_gamma_recedes():
    times = [119.51, 119.7, 122.46, 127.22, 152.67, 169.54, 188.03, 188.76, 217.31]
    data = lt.Lifetimes([None, *times], [118.95, *times], count=[3, *[1] * 9])
    mu = lt.fit(data, "weibull", "estimate").parameter("mu")
    assert mu.profile(14) == pytest.approx(lt.fit(data, "sev").loglik, abs=1e-3)
    assert mu.interval().upper == np.inf
