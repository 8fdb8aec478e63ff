"""Which parts of our sets earn marks after a slip, and the notes on forbidden functions."""

import ast
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.classroom.homework.copies import solved_copy
from lifetime_teach.classroom.homework.forms import on_form
from lifetime_teach.classroom.homework.methods import forbidden_calls
from lifetime_teach.classroom.homework.parts import Judge
from lifetime_teach.classroom.homework.sets import find_sets
from lifetime_teach.classroom.homework.syntax import with_syntax_errors_confined


@cache
def dealt(number):
    (homework,) = find_sets(Path(__file__).parent, [str(number)])
    return homework, homework.variant("ola")


def judged(number, code):
    """The parts that the code answers: + if right, > if they earn by following, - if lost."""
    variant = dealt(number)[1]
    variables = {"np": np, "stats": stats, "optimize": optimize, "lt": lt, **variant.data}
    exec(code, variables)
    judge = Judge()
    parts = [
        part for asked in variant.questions.values() for part in judge.parts(asked, variables, [])
    ]
    signs = {(True, True): "+", (False, True): ">", (False, False): "-"}
    answered = [part for part in parts if part.verdict != "blank"]
    return " ".join(signs[p.verdict == "right", p.is_earned] + p.name for p in answered)


PUMPS = "s, r, n = pumps.time.sum(), pumps.failures, pumps.units\n"
W = PUMPS + "W = 2 * r * (s / r / claimed_mean - 1 - np.log(s / r / claimed_mean))\n"
W_FROM_LOGLIK = "w = 2 * (loglik(theta_hat) - loglik(claimed_mean))"
FROM_W = "\np_value = stats.chi2.sf(w, 1)"
VERDICT = "\nreject = 'yes' if p_value < 0.05 else 'no'"


@pytest.mark.parametrize(
    ("number", "code", "expected"),
    [
        (1, PUMPS + "theta_hat = s / n; se = theta_hat / r**0.5", "-theta_hat >se"),
        (1, PUMPS + "theta_hat = s / n; se = theta_hat / n**0.5", "-theta_hat >se"),
        (1, PUMPS + "theta_hat = 1.23 * s / r; se = theta_hat / r**0.5", "-theta_hat >se"),
        (1, PUMPS + "theta_hat = s / n; se = theta_hat / r", "-theta_hat -se"),
        (1, PUMPS + "theta_hat = s / n; se = s / r**1.5", "-theta_hat +se"),
        (
            1,  # The standard error is worked out afresh, and was never given.
            PUMPS
            + "theta_hat = s / n; standard = theta_hat + np.array([-1.96, 1.96]) * s / r**1.5",
            "-theta_hat >standard",
        ),
        (1, W + "w = W / 2" + FROM_W, "-w >p_value"),
        *(
            (
                1,  # The wrong s or r of the first question is used again in the second.
                f"{PUMPS}{slip}; theta_hat = s / r; se = theta_hat / r**0.5\n"
                f"loglik = lambda theta: -r * np.log(theta) - s / theta\n{W_FROM_LOGLIK}",
                "-theta_hat >se >loglik >w",
            )
            for slip in ("r = n", "s = pumps.time[pumps.failed].sum()", "s -= pumps.time[0]")
        ),
        (
            1,
            PUMPS + "theta_hat = s / r; se = theta_hat / r**0.5\n"
            "loglik = lambda theta: -n * np.log(theta) - s / theta",
            "+theta_hat +se -loglik",
        ),
        (
            1,  # The first pump is left out of the sum, which is no named mistake.
            PUMPS + "s -= pumps.time[0]; theta_hat = s / r\n"
            "loglik = lambda theta: -r * np.log(theta) - s / theta\n" + W_FROM_LOGLIK + FROM_W,
            "-theta_hat -loglik >w >p_value",
        ),
        (
            2,
            "fit = lt.fit(bearings, 'weibull'); alpha_hat = fit.model.sigma; hazard = 'falling'",
            "-alpha_hat >hazard",
        ),
        (
            2,
            "life = lt.fit(bearings, 'weibull').quantile(0.9); b10, se_b10 = life.value, life.se",
            "-b10 >se_b10",
        ),
        (
            3,
            "gamma_hat = springs.time.min() - 0.0123\n"
            "alpha_hat = 1 / lt.fit(springs, 'weibull', threshold=gamma_hat).model.sigma",
            "-gamma_hat >alpha_hat",
        ),
        (
            3,
            "theta = lt.fit(returns.replace(truncated_above=None), 'exponential').mean()\n"
            "mean_life, mean_interval = theta.value, theta.interval()",
            "-mean_life >mean_interval",
        ),
        (
            4,
            "w_scales = lt.compare(bits, 'weibull').equal_scales().statistic\n"
            "df_scales = 3; p_scales = stats.chi2.sf(w_scales, 3)",
            "+w_scales -df_scales >p_scales",
        ),
        (
            5,
            "cumulative = 'λ ln(c + t)'; loglik = 'r ln λ - λ sum(ln(c + y))'\n"
            "score = 'r/λ - sum(ln(c + y))'; estimate = 'r/sum(ln(c + y))'; information = 'r/2λ'\n"
            "lambda_hat = boards.failures / np.log(c + boards.time).sum()\n"
            "se = lambda_hat / boards.failures**0.5",
            "-cumulative >loglik >score >estimate -information >lambda_hat >se",
        ),
    ],
)
def test_a_slip_costs_once(number, code, expected):
    assert judged(number, code) == expected


def test_a_verdict_follows_from_a_wrong_p_value():
    significant = judged(1, W + "w = W" + FROM_W + "\nreject = 'yes'").endswith("+reject")
    wrong_p = "stats.chi2.cdf(W, 1)" if significant else "stats.chi2.sf(4 * W, 1)"
    assert judged(1, f"{W}w = W\np_value = {wrong_p}{VERDICT}") == "+w -p_value >reject"


@pytest.mark.parametrize(
    ("number", "code"),
    [
        *(
            (1, f"{PUMPS}theta_hat = {value}; se = theta_hat / r**0.5; p_old = 1")
            for value in (0, 1, 10000, -4321.5, 1e12, "np.inf", "np.nan")
        ),
        (1, "theta_hat = 1; p_old = 0"),
        (1, "theta_hat = se = 1; loglik = lambda theta: -np.log(theta) - 1 / theta"),
        *((1, f"{W}w = {value}{FROM_W}{VERDICT}") for value in (0, 1, 1000, "-W", "np.inf")),
        *((1, f"p_value = {value}{VERDICT}") for value in (0, 1, 0.5, -3, 7)),
        (1, "loglik = lambda theta: 0; theta_hat = 1; w = 0"),
        *(
            (1, f"{PUMPS}theta_hat = s / r; loglik = lambda t: {made_up}\n{W_FROM_LOGLIK}")
            for made_up in ("-t", "-np.log(t)", "-200 - t / 1e6", "-((t - theta_hat) ** 2)")
        ),
        (4, "early_interval = (-1, 1); differ = 'no'"),
        (4, "early_interval = (1, 2); differ = 'yes'"),
        (5, "cumulative = '0'; survival = '1'"),
        (5, "loglik = 'λ'; score = '1'; information = '0'"),
        (5, "median = 'c'; derivative = '0'; median_hat = c; se_median = 0"),
    ],
)
def test_a_made_up_answer_buys_nothing(number, code):
    assert ">" not in judged(number, code)


def test_an_answer_counts_as_it_stood_at_its_own_test():
    questions = dealt(1)[1].questions
    judge, wrong = Judge(), np.array(1.23 * questions["question_1"][0].right)
    p_old = np.exp(-2000 / wrong)
    judge.parts(questions["question_1"], {"theta_hat": wrong}, [])
    wrong *= 0
    assert judge.parts(questions["question_6"], {"p_old": p_old}, [])[0].is_earned


@pytest.mark.parametrize("error", [KeyboardInterrupt, SystemExit, ZeroDivisionError])
def test_a_function_that_fails_leaves_the_next_part_to_be_judged(error):
    def w_same(first, second):
        raise error

    asked = dealt(4)[1].questions["question_7"]
    parts = Judge().parts(asked, {"w_same": w_same, "conclusion": "b"}, [])
    assert [part.verdict for part in parts] == ["wrong", "right"]


@pytest.mark.parametrize(
    ("answer", "verdict"),
    [("λ/(c+t)", "ready"), ("λ/2c", "unread"), ("x", "unread"), (3, "wrong"), ("", "unanswered")],
)
def test_a_formula_is_ready_if_it_can_be_read(answer, verdict):
    assert on_form("hazard", answer, "formula in lambda c t").verdict == verdict


@pytest.mark.parametrize(
    "broken", ["w = 2 *", "w = (1 +\n  2", "w = 'a", "if w:\nelse:\n  w = 1", "def f(:\n  pass"]
)
def test_a_syntax_error_stays_in_its_own_statement(broken):
    whole = 'text = """a\nb = (\n"""\nif text:\n    a = 1\nelse:\n    a = 2\n'
    before, choice, fault, after = ast.parse(
        with_syntax_errors_confined(f"{whole}{broken}\np = 1")
    ).body
    assert ast.unparse(ast.Module([before, choice], [])) == ast.unparse(ast.parse(whole))
    assert isinstance(fault, ast.Raise)
    assert ast.unparse(after) == "p = 1"


@pytest.mark.parametrize(
    ("cell", "code", "noted"),
    [
        ("answer_1", "theta_hat = lt.fit(pumps).mean().value", "question_1"),
        ("answer_1", "from lifetime_teach import fit as f\nse = f(pumps)", "question_1"),
        ("answer_1", "import lifetime_teach as own\nse = own.fit(pumps)", "question_1"),
        ("answer_2", "def loglik(theta):\n    return lt.Likelihood(pumps)", "question_2"),
        ("answer_7", "exact = helper(relays)", "question_7"),
        ("answer_7", "exact = earlier.interval()", "question_7"),
        ("answer_7", "earlier = 1\nexact = earlier", ""),
        ("answer_1", "se = 'lt.fit'  # not lt.fit", ""),
        ("answer_2", "def loglik(earlier):\n    return earlier", ""),
        ("answer_6", "p_old = lt.fit(pumps)", ""),
    ],
)
def test_a_function_that_the_question_rules_out_is_noted(cell, code, noted):
    homework, variant = dealt(1)
    cells = solved_copy(homework.notebook, homework.name, "ola", variant.data).cells
    by_id = {one.id: one for one in cells}
    by_id["cell-5"].source = "earlier = lt.fit(pumps)\ndef helper(data):\n    return lt.fit(data)"
    by_id[cell].source = code
    assert " ".join(note.split()[0] for note in forbidden_calls(cells, homework.questions)) == noted
