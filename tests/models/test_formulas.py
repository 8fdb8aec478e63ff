"""`lt.formula`: values against numpy's, derivatives against differences, and what it refuses."""

import re
from random import Random
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import special, stats

import lifetime_teach as lt
from lifetime_teach.models.formulas import FormulaError, language
from tests.random_formulas import noise, sound_formula

SYMBOLS = ["theta", "r", "s", "y_i"]
VALUES = {"theta": np.float64(1.7), "r": np.float64(3), "s": np.float64(2.3), "y": np.r_[0.4, 1.1]}
Y, DELTA = np.array([0.6, 0.8, 2.1, 3.2]), np.array([0, 1, 1, 0])
WEIBULL = "r ln α - r α ln θ + (α-1) sum(δ_i ln(y_i)) - sum((y_i/θ)^α)"


def weibull_loglik(theta, alpha):
    life = stats.weibull_min(alpha, scale=theta)
    return np.where(DELTA, life.logpdf(Y), life.logsf(Y)).sum()


def test_a_log_likelihood_with_sums_is_scipys():
    loglik = lt.formula(WEIBULL, ["y", "delta", "theta", "alpha", "r"])
    value = loglik(y=list(Y), delta=DELTA, theta=2.5, alpha=1.4, r=2)
    assert value == pytest.approx(weibull_loglik(2.5, 1.4), rel=1e-12)
    assert loglik.used == ("y", "delta", "theta", "alpha", "r")


@pytest.mark.parametrize("symbols", ["y delta theta alpha r", "y_i delta_i theta alpha r"])
def test_a_grid_as_long_as_the_sample_is_not_taken_for_the_units(symbols):
    thetas, alphas = np.array([1, 2, 3, 4]), np.array([[0.5], [2]])
    values = lt.formula(WEIBULL, symbols)(y=Y, delta=DELTA, theta=thetas, alpha=alphas, r=2)
    assert values == pytest.approx(np.vectorize(weibull_loglik)(thetas, alphas), rel=1e-12)


def test_a_sum_runs_over_all_units_even_if_its_term_is_the_same_for_each():
    assert lt.formula("sum(ln θ)", "theta y")(theta=2, y=Y) == pytest.approx(4 * np.log(2))
    assert lt.formula("sum(θ)", "theta n")(theta=2, n=5) == 10
    assert lt.formula("y/sum(y)", "y")(y=Y) == pytest.approx(Y / Y.sum())


def test_lambda_can_be_given_although_it_is_a_word_of_python():
    rate = lt.formula("2λ", ["lambda"])
    assert rate(lambda_=3) == rate(lam=3) == rate(λ=3) == rate(**{"lambda": 3}) == 6


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2^-1*4", 2),
        ("8/2/2", 2),
        ("8/2*2", 8),
        ("2 - 3 - 4", -5),
        ("2e^1", 2 * np.e),
        ("2e-1", 0.2),
        ("ln(9)^2", np.log(9) ** 2),
        ("ln 9^2", np.log(81)),
        ("√9/4", 0.75),
        ("2π", 2 * np.pi),
        ("log10(1000)", 3),
        ("Γ(2.5)", special.gamma(2.5)),
        ("φ(1)", stats.norm.pdf(1)),
        ("9^9^9^9", np.inf),
    ],
)
def test_the_usual_order_of_operations_holds(text, value):
    assert lt.formula(text)() == pytest.approx(value)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: lt.formula(4.6, ["r"]), "as text"),
        (lambda: lt.formula("", ["r"]), "no formula"),
        (lambda: lt.formula("r", ["2r"]), "must be a name"),
        (lambda: lt.formula("(" * 5000 + "r" + ")" * 5000, ["r"]), "too long"),
        (lambda: lt.formula("s/r", "r s")(r=1), "no value for s"),
        (lambda: lt.formula("s/r", "r s")(1, 2), r"formula\(r=..., s=...\)"),
        (lambda: lt.formula("s/r", "r s")(r=1, s=2, x=3), "Unknown symbol 'x'"),
        (lambda: lt.formula("s/r", "r s")(r="1", s=2), "must be a number"),
        (lambda: lt.formula("sum(δ y)", "delta y")(y=[1, 2], delta=[1]), "same length"),
        (lambda: lt.formula("sum(y)", "y")(y=2), "as a list"),
        (lambda: lt.formula("r", "r").derivative("s"), "Unknown symbol 's'"),
    ],
)
def test_bad_input_is_told_what_to_do(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_formula_shows_in_print():
    score = lt.formula("-r/theta + sum(y_i)/theta**2", "theta r y")
    assert str(score) == "-r/θ + sum(y_i)/θ^2"
    tex = r"-\frac{r}{\theta}+\frac{\sum_{i}y_{i}}{\theta^{2}}"
    assert score.tex.replace(" ", "") == tex
    assert score.tex in score._repr_latex_()
    assert "".join(ElementTree.fromstring(score.mathml).itertext()) == "−rθ+∑iyiθ2"


def test_print_keeps_the_brackets_that_end_a_sum():
    assert r"\left(\sum_{i} y\right)" in lt.formula("sum(y) r", "r y").tex
    assert r"\left(\sum_{i} y\right)^" in lt.formula("sum(y)^2", "r y").tex


def test_random_formulas_have_pythons_values_and_survive_printing():
    chance, compared = Random(1), 0
    for _ in range(150):
        code, typed = sound_formula(chance)
        with np.errstate(all="ignore"):
            wanted = eval(code, {"np": np, "ndtr": special.ndtr}, VALUES)
        read = lt.formula(typed, SYMBOLS)
        ElementTree.fromstring(read.mathml)
        for form in (read, lt.formula(str(read), SYMBOLS), lt.formula(read.tex, SYMBOLS)):
            assert form(**VALUES) == pytest.approx(wanted, rel=1e-9, nan_ok=True), form.text
        compared += np.isfinite(wanted)
    assert compared > 100


def test_random_derivatives_are_those_of_central_differences():
    chance, step, compared = Random(2), 1e-6, 0
    for _ in range(150):
        read = lt.formula(sound_formula(chance, levels=3)[1], SYMBOLS)
        low, high = (read(**VALUES | {"theta": VALUES["theta"] + h}) for h in (-step, step))
        slope = read.derivative("theta")(**VALUES)
        if abs(low) < 1e3 and abs(high) < 1e3 and np.isfinite(slope):
            assert slope == pytest.approx((high - low) / (2 * step), rel=1e-5, abs=1e-6), read
            compared += slope != 0
    assert compared > 40


@pytest.mark.parametrize(
    "text", ["Γ(θ)", "prod(θ + y)", "|1 - θ|", "max(θ y)", "φ(θ)", "max(θ, 1)"]
)
def test_second_derivatives_of_the_rarer_functions(text):
    read, step = lt.formula(text, SYMBOLS), 1e-4
    low, middle, high = read(theta=1.7 + step * np.r_[-1, 0, 1], y=Y)
    first = read.derivative("theta")
    assert first(theta=1.7, y=Y) == pytest.approx((high - low) / (2 * step), rel=1e-6)
    second = (high - 2 * middle + low) / step**2
    assert first.derivative("theta")(theta=1.7, y=Y) == pytest.approx(second, rel=1e-4, abs=1e-5)


def test_noise_is_read_or_refused_with_a_sentence():
    chance, refused = Random(3), 0
    for _ in range(1000):
        try:
            read = lt.formula(noise(chance), [*SYMBOLS, "delta_i"])
        except FormulaError as error:
            assert str(error).endswith(".") and not re.search(r"#\d", str(error))
            refused += 1
        else:
            read(**VALUES, delta=[0, 1])
            ElementTree.fromstring(read.mathml)
    assert 500 < refused < 990


def test_the_largest_formulas_can_be_differentiated_twice():
    long = "*".join(["θ"] * (language.MOST_CHARACTERS // 2))
    deep = "ln(2θ + " * 12 + "θ" + ")" * 12
    for text in (long, deep):
        assert np.isfinite(lt.formula(text, "theta").derivative("θ").derivative("θ")(theta=1.0))
    assert lt.formula(long, "theta").derivative("θ").derivative("θ")(theta=1.0) == 500 * 499
