"""Exercises whose later parts follow from earlier ones, and attempts at them, worked out by hand.

Python's checks and the site's are both held to them.
"""

from functools import partial

from lifetime_teach.classroom.checks.question import together
from lifetime_teach.classroom.exercises import Choice, Formula, Interval, Mistake, Number, mistakes

TIMES, FLAGS = [0.6, 0.8, 2.1, 3.2, 3.3, 4.4, 8.6], [0, 1, 1, 1, 0, 1, 1]  # r = 5 and s = 23

exponential = partial(Formula, symbols="theta r s", where={"theta_hat": "s/r"})
gompertz = partial(Formula, symbols="a b t y delta")

EXERCISES = {
    "derivation": together(
        (
            exponential(
                "loglik",
                "-r ln(theta) - s/theta",
                up_to_constant="theta",
                data={"y": TIMES, "delta": FLAGS},
                slider=("theta", 1, 20),
            ),
            exponential("score", "-r/theta + s/theta^2", follows="diff(loglik, theta)"),
            exponential("theta_hat", "s/r", follows="solve(score, theta)"),
            exponential(
                "information",
                "r/theta_hat^2",
                follows="-subs(diff(score, theta), theta, theta_hat)",
            ),
            Number("mean", 4.6, follows="theta_hat"),
        )
    ),
    "hazard": together(
        (
            gompertz("hazard", "a exp(b t)"),
            gompertz("cumulative", "a/b * (exp(b t) - 1)", follows="integral(hazard, t, 0, t)"),
            gompertz(
                "loglik",
                "r ln(a) + b sum(delta y) - a/b * sum(exp(b y) - 1)",
                up_to_constant="a b",
                follows="sum(delta ln(subs(hazard, t, y)) - subs(cumulative, t, y))",
            ),
        )
    ),
    "wald": together(
        (
            Number("mean", 4.6, mistakes.n_for_r(23 / 7)),
            Number("se", 2.05718, follows="mean/sqrt(5)"),
            Interval("wald", (0.56792, 8.63208), follows=("mean - 1.96 se", "mean + 1.96 se")),
            Choice("inside", "yes", Mistake("no", "Look again."), follows="wald_1 < 8 < wald_2"),
        )
    ),
    "test": together(
        (
            Number("w", 7.2, mistakes.half_w(3.6)),
            Number("p", 0.0657891, probability=True, follows="chi2_tail(w, 3)"),
            Choice(
                "verdict",
                "keep",
                Mistake("reject", "Compare p with 0.05."),
                follows={"reject": "p < 0.05", "keep": "p >= 0.05"},
            ),
        )
    ),
}

# For each answer: R is right, F follows and earns its marks, f follows but earns nothing, W is
# wrong, ? cannot be read, and - is blank.
ATTEMPTS = [
    ("derivation", ["-r ln θ - s/θ", "(s - rθ)/θ²", "s/r", "r³/s²", "4.6"], "RRRRR"),
    ("derivation", ["-n ln θ - s/θ", "-n/θ + s/θ²", "s/n", "n/θ̂²", "23/7"], "WFFFF"),
    ("derivation", ["-n ln θ - s/θ", "-r/θ + s/θ²", "s/n", "", "3.29"], "WRW-F"),
    ("derivation", ["-n ln θ - s/θ", "-n/θ - s/θ²", "", "", ""], "WW---"),
    ("derivation", ["-r ln θ - sθ", "-r/θ - s", "-r/s", "", ""], "WFF--"),
    ("derivation", ["θ²", "2θ", "0", "", ""], "Wff--"),
    ("derivation", ["5", "0", "s", "", ""], "WfW--"),
    ("derivation", ["rsθ³", "3rsθ²", "", "", ""], "Wf---"),
    ("derivation", ["", "-n/θ + s/θ²", "s/n", "", ""], "-WF--"),
    ("derivation", ["-n ln θ - s/2θ", "-n/θ + s/θ²", "", "", "3.29"], "?W--W"),
    ("derivation", ["-n ln θ - s/θ", "1/θ = -n/θ + s/θ²", "", "", ""], "WW---"),
    ("hazard", ["a e^(-bt)", "(a/b)(1 - e^(-bt))", "Σ(δ(ln a - by) - (a/b)(1 - e^(-by)))"], "WFF"),
    ("hazard", ["a e^(bt)", "(a/b) e^(bt)", "r ln a + b Σδy - (a/b) Σe^(by)"], "RWF"),
    ("hazard", ["a b t^(b-1)", "a t^b", "r ln(ab) + b Σδ ln y - aΣy^b"], "Wff"),
    ("wald", ["3.286", "1.469", "0.407, 6.165", "no"], "WFFF"),
    ("wald", ["3.286", "2.057", "-0.746, 7.318", "no"], "WRFF"),
    ("wald", ["3.286", "1.2", "0.407, 6.165", "no"], "WWWF"),
    ("wald", ["5.43", "2.428", "", ""], "WF--"),
    ("wald", ["1", "0.4472", "0.1235, 1.8765", "no"], "Wfff"),
    ("wald", ["0", "0", "0, 0", "no"], "Wfff"),
    ("wald", ["12345", "5521", "", ""], "Wf--"),
    ("wald", ["", "1.469", "", "no"], "-W-W"),
    ("test", ["3.6", "0.308", "keep"], "WFR"),
    ("test", ["9.3", "2.56%", "reject"], "WFF"),
    ("test", ["9.3", "0.0658", "reject"], "WRW"),
    ("test", ["1000", "0", "reject"], "WWf"),
    ("test", ["7.2", "0.01", "reject"], "RWf"),
]
