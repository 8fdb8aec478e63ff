import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, special, stats

import lifetime_teach as lt
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
SHOCKS = lt.datasets.shock_absorbers()
DROP = stats.chi2.ppf(0.95, 1) / 2
QUANTITIES = {
    "mean": (lambda fit: fit.mean(), lambda d: d.mean()),
    "sd": (lambda fit: fit.sd(), lambda d: d.std()),
    "iqr": (lambda fit: fit.iqr(), lambda d: d.ppf(0.75) - d.ppf(0.25)),
}


@pytest.mark.parametrize("name", QUANTITIES)
@pytest.mark.parametrize(
    ("data", "family"),
    [
        (lt.datasets.pike_rats(), "loglogistic"),
        (lt.datasets.part_cracks(), "lognormal"),
        (lt.datasets.channing_house("female"), "weibull"),
    ],
)
def test_moments_agree_with_a_constrained_fit_on_scipy(data, family, name):
    fit, (ours, theirs) = lt.fit(data, family), QUANTITIES[name]
    for end in ours(fit).interval():

        def held(sigma, end=end):
            return plain.loglik(
                data, family, np.log(end / theirs(plain.frozen(family, 0, sigma))), sigma
            )

        bounds = np.multiply(fit.model.sigma, [0.5, 1.9])
        best = optimize.minimize_scalar(lambda s: -held(s), bounds=bounds, options={"xatol": 1e-8})
        assert fit.loglik + best.fun == pytest.approx(DROP, abs=1e-6)


def test_the_normal_has_its_closed_forms_and_takes_negative_values():
    x = np.array([-3.1, -0.4, 0.0, 0.9, 2.2, -1.7])
    fit, n = lt.fit(lt.Lifetimes.right_censored(x), "normal"), len(x)
    half = x.std() * np.sqrt(np.expm1(2 * DROP / n))
    assert fit.mean().interval() == pytest.approx((x.mean() - half, x.mean() + half))
    assert fit.covariance.to_numpy() == pytest.approx(np.diag([1, 0.5]) * x.var() / n)
    assert fit.sd().interval() == pytest.approx(fit.parameter("sigma").interval())
    assert fit.quantile(0.2).interval("transformed") == pytest.approx(
        fit.quantile(0.2).interval("standard")
    )


@pytest.mark.parametrize(
    ("logged", "other"), [("weibull", "sev"), ("lognormal", "normal"), ("loglogistic", "logistic")]
)
def test_a_log_family_on_t_is_its_plain_family_on_ln_t(logged, other):
    on_t = lt.fit(SHOCKS, logged)
    on_logs = lt.fit(lt.Lifetimes.right_censored(np.log(SHOCKS.time), SHOCKS.failed), other)
    assert on_logs.loglik == pytest.approx(on_t.loglik + np.log(SHOCKS.time[SHOCKS.failed]).sum())
    assert np.exp(on_logs.quantile(0.1).interval()) == pytest.approx(on_t.quantile(0.1).interval())


def test_the_exact_interval_carries_over_to_what_theta_decides():
    fit = lt.fit(lt.datasets.insulation(), "exponential")
    theta = 2 * 950.88 / stats.chi2.ppf([0.95, 0.05], 30)  # lecture 3
    assert fit.quantile(0.5).interval("exact", 0.9) == pytest.approx(theta * np.log(2))
    assert fit.survival(20).interval("exact", 0.9) == pytest.approx(np.exp(-20 / theta))
    assert list(fit.mean().intervals().index) == ["standard", "transformed", "likelihood", "exact"]
    for other in (lt.fit(SHOCKS, "weibull"), lt.fit(lt.datasets.four_kinds(), "exponential")):
        with pytest.raises(
            ValueError, match="needs an exponential fit to exact and right-censored"
        ):
            other.mean().interval("exact")


def test_alpha_is_the_reciprocal_of_sigma_in_every_respect():
    alpha, sigma = map(lt.fit(SHOCKS, "weibull").parameter, ("alpha", "sigma"))
    for method in ("transformed", "likelihood"):
        assert alpha.interval(method) == pytest.approx(1 / np.array(sigma.interval(method))[::-1])
    assert alpha.test(1).statistic == pytest.approx(
        2 * (alpha.max_loglik - lt.fit(SHOCKS, "exponential").loglik)
    )


def test_walds_test_is_the_dual_of_the_transformed_interval():
    estimate = lt.fit(SHOCKS, "weibull").survival(15_000)
    assert estimate.wald_test(estimate.interval("transformed")).p_value == pytest.approx(
        [0.05, 0.05]
    )


def test_far_and_impossible_hypotheses():
    mu = lt.fit(SHOCKS, "weibull").parameter("mu")
    for far in (-300, 5, 40, 1e4):
        best = plain.maximum(
            lambda u, far=far: lt.Likelihood(SHOCKS, "weibull").loglik(far, np.exp(u)),
            [np.log(abs(far - 10))],
        )
        assert mu.profile(far) == pytest.approx(best)
    assert lt.fit(SHOCKS, "weibull").mean().test([-5, 0]).p_value.tolist() == [0, 0]


def test_an_end_that_does_not_exist_is_the_bound_and_says_so():
    data = lt.Lifetimes.right_censored([1, 2, 3, 4, 6], truncated_above=10)
    fit = lt.fit(data, "exponential")
    assert fit.loglik + 5 * np.log(10) < DROP  # θ → ∞ gives the uniform density
    theta, survival = fit.parameter("theta").interval(), fit.survival(5).interval()
    assert (theta.upper, theta.lower_exists, theta.upper_exists) == (np.inf, True, False)
    assert (survival.upper, survival.upper_exists) == (1, False)
    assert "the upper end does not exist" in repr(theta)
    assert not pickle.loads(pickle.dumps(theta)).upper_exists


def test_a_moment_that_does_not_exist_is_reported_as_such():
    data = lt.datasets.insulating_fluid()["32"]
    fit = lt.fit(data, "loglogistic")
    mean = fit.mean()
    assert fit.model.sigma > 1
    assert (mean.exists, mean.value, np.isnan(mean.se)) == (False, np.inf, True)
    assert "does not exist" in repr(mean)
    assert "The mean and the SD do not exist" in repr(fit)
    # σ < 1 is not rejected, so some finite means are not either; σ < 1/2 is.
    lower, upper = mean.interval()
    best = plain.maximum(
        lambda s: plain.loglik(
            data, "loglogistic", np.log(lower * np.sinc(special.expit(s))), special.expit(s)
        ),
        [1.0],
    )
    assert (fit.loglik - best, upper) == pytest.approx((DROP, np.inf))
    assert fit.sd().interval() == (np.inf, np.inf)


def test_a_mean_that_may_be_infinite_has_no_upper_end():
    fit = lt.fit(lt.datasets.generator_fans(), "loglogistic")
    assert fit.model.sigma < 1 < fit.parameter("sigma").interval().upper
    assert fit.mean().interval().upper == np.inf


def test_a_fixed_parameter_has_no_uncertainty():
    fit = lt.fit(SHOCKS, "exponential", threshold=100)
    for estimate, value in ((fit.parameter("alpha"), 1), (fit.parameter("gamma"), 100)):
        assert (estimate.value, estimate.se) == (value, 0)
        assert estimate.intervals().to_numpy().tolist() == [[value, value]] * 3
        assert estimate.profile([value, 7]).tolist() == [fit.loglik, -np.inf]


@pytest.mark.parametrize("method", ["transformed", "likelihood"])
@pytest.mark.parametrize("family", plain.LOG_FAMILIES)
def test_a_band_stays_in_0_1_and_is_its_pointwise_intervals(family, method):
    fit, times = lt.fit(SHOCKS, family), [0, 1e-3, 5e3, 2e4, 1e5, 1e9]
    band = fit.survival_band(times, method)
    assert band.iloc[0].tolist() == [1, 0, 1, 1]
    assert (
        np.diff([0 * band.lower, band.lower, band.estimate, band.upper, band.upper**0], axis=0) >= 0
    ).all()
    assert tuple(band.loc[2e4, ["lower", "upper"]]) == pytest.approx(
        fit.survival(2e4).interval(method)
    )


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda fit: lt.fit(SHOCKS, "wiebull"), "Did you mean 'weibull'.*'lognormal'"),
        (lambda fit: lt.fit(SHOCKS, "weibull", "estimated"), "Did you mean 'estimate'"),
        (lambda fit: lt.fit(SHOCKS, "weibull", True), "not True or False"),
        (lambda fit: lt.fit(SHOCKS, "normal", "estimate"), "takes no threshold"),
        (lambda fit: fit.parameter("shape"), "'mu', 'sigma', 'gamma'"),
        (lambda fit: fit.mean().interval("wald"), "'standard', 'transformed', 'likelihood'"),
        (lambda fit: fit.mean().interval(level=95), "For 95%, write 0.95"),
        (lambda fit: fit.mean().interval(0.95), "level=0.95"),
        (lambda fit: fit.quantile(50), "For 50%, write 0.5"),
        (lambda fit: fit.survival(np.nan), "t must be a number"),
    ],
)
def test_mistakes_get_a_hint(call, words):
    with pytest.raises(ValueError, match=words):
        call(lt.fit(SHOCKS, "lognormal"))


def test_a_far_plateau_does_not_hide_the_top_of_a_truncated_profile():
    # Simulated: 33 units, inspected four times, and truncated at both ends.
    data = lt.read(Path(__file__).with_name("figures") / "plateau.csv")
    fit = lt.fit(data, "lognormal")
    upper = fit.quantile(0.1).interval(level=0.5).upper
    best = plain.maximum(
        lambda s: plain.loglik(data, "lognormal", np.log(upper) - s * stats.norm.ppf(0.1), s), [1.2]
    )
    assert fit.loglik - best == pytest.approx(stats.chi2.ppf(0.5, 1) / 2, abs=1e-6)


@pytest.mark.parametrize("name", ["mean", "sd"])
@pytest.mark.parametrize("power", [0.5, 1, 2])
def test_a_moments_profile_is_followed_up_to_the_pole(name, power):
    """The log-logistic has E(Tᵏ) = exp(kμ) · kπσ/sin(kπσ), which gives μ for each σ."""
    times = np.array([0.21, 0.43, 0.73, 1.18, 6.31]) ** power
    fit, pole = lt.fit(lt.Lifetimes(times, times), "loglogistic"), 1 if name == "mean" else 0.5
    sigma, values = pole * (1 - np.geomspace(1e-14, 0.9, 20_000)), np.geomspace(2, 2e5, 6)
    first, second = 1 / np.sinc(sigma), 1 / np.sinc(2 * sigma)
    at_mu_0 = first if name == "mean" else np.sqrt(second - first**2)
    heights = [fit.likelihood.loglik(np.log(value / at_mu_0), sigma).max() for value in values]
    assert getattr(fit, name)().profile(values) == pytest.approx(heights, abs=1e-4)
