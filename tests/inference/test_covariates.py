"""From a table to a regression. Expected values are least squares, closed forms or scipy's."""

import io
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import lifetime_teach as lt
from lifetime_teach.models import loglikelihood
from tests import plain_likelihood as plain

pytestmark = pytest.mark.filterwarnings("error")
TABLE = pd.DataFrame(
    {
        "time": [135, 154, 68, 103, 200, 49, 123, 202, 48, 89, 175, 76],
        "failed": 1,
        "torque": [2.0, 5.0, 5.8, 1.2, 2.2, 8.4, 1.6, 2.0, 8.6, 6.0, 4.0, 5.1],
        "maker": ["Alder", "Birch", "Cedar"] * 4,
    }
)
NAMES = ["torque", "maker"]
Y = np.log(TABLE.time.to_numpy())
X = np.column_stack([np.ones(12), TABLE.torque, TABLE.maker == "Birch", TABLE.maker == "Cedar"])
BETA = np.linalg.lstsq(X, Y)[0]


def read(table=TABLE, **arguments):
    return lt.read(table, **{"covariates": NAMES} | arguments)


def coefficients(data, x=NAMES, **options):
    return lt.regress(data, x, "lognormal", **options).estimates()["estimate"].to_numpy()[:-1]


def workbook():
    TABLE.to_excel(file := io.BytesIO(), index=False)
    return file.getvalue()


def regrouped():
    data = read()
    return lt.Groups({"late": data[6:], "early": data[:6]}).pooled()


@pytest.mark.parametrize(
    "make",
    [
        read,
        lambda: read(TABLE.to_csv(index=False).encode()),
        lambda: read(TABLE.to_csv(index=False, sep=";", decimal=",").encode()),
        lambda: read(workbook()),
        lambda: read(TABLE.sort_values("time")),
        lambda: read(by="maker"),
        lambda: read(by="maker").pooled(),
        lambda: read()[::-1],
        lambda: read()[np.argsort(Y)].replace(unit="h"),
        lambda: pickle.loads(pickle.dumps(read(by="maker"))),
        lambda: lt.Lifetimes.right_censored(TABLE.time, covariates=TABLE[NAMES]),
        lambda: lt.Lifetimes(TABLE.time, TABLE.time).replace(covariates=TABLE),
        regrouped,
    ],
)
def test_covariates_follow_their_rows(make):
    assert coefficients(make()) == pytest.approx(BETA)


def test_covariates_follow_a_table_of_counts():
    text = "hours,failed,censored,oil\n10,2,3,a\n20,0,1,a\n5,4,0,b\n8,1,2,b"
    data = lt.read_text(text, failed="failed", censored="censored", covariates="oil")
    assert data.covariates["oil"].tolist() == list("aaabbb")
    model = lt.regress(data, ["oil"], "exponential")
    assert model.at(oil=["a", "b"]).mean().value == pytest.approx([70 / 2, 44 / 5])


def test_the_covariates_cannot_be_changed_from_outside():
    loads = np.array([1.0, 2.0])
    data = lt.Lifetimes.right_censored([5, 7], covariates={"load": loads})
    loads[0] = 9
    shown = data.covariates
    shown.iloc[1, 0] = 9
    assert data.covariates["load"].tolist() == data.to_frame()["load"].tolist() == [1, 2]
    assert lt.datasets.pike_rats().covariates.shape == (19, 0)


def test_categories_keep_their_order_through_reading_and_pooling():
    table = TABLE.assign(maker=pd.Categorical(TABLE.maker, ["Cedar", "Birch", "Alder"]))
    model = lt.regress(read(table, by="maker"), ["maker"], "weibull")
    assert model.parameters[1:3] == ("maker[Birch]", "maker[Alder]")


@pytest.mark.parametrize(
    ("data", "x"),
    [
        (lt.Lifetimes.right_censored(TABLE.time), TABLE.sort_values("torque")[NAMES]),
        (read(TABLE.to_csv().encode()), TABLE.sort_values("torque")[NAMES]),
        (read(TABLE.sort_values("torque")), {"torque": TABLE.torque}),
        (read()[::-1], TABLE[NAMES]),
        (read(by="maker").pooled(), TABLE.sort_values("torque")[NAMES]),
    ],
)
def test_columns_in_another_order_are_refused(data, x):
    with pytest.raises(lt.DataError, match=r"another order.*covariates="):
        lt.regress(data, x, "weibull")


@pytest.mark.parametrize("torque", [TABLE.torque, TABLE.torque.to_numpy(), list(TABLE.torque)])
def test_columns_beside_regrouped_rows_get_a_warning(torque):
    by_hand = {
        name: lt.Lifetimes.right_censored(part.time) for name, part in TABLE.groupby("maker")
    }
    for groups in (read(by="maker"), read(TABLE.to_csv().encode(), by="maker"), lt.Groups(by_hand)):
        x = {"torque": torque, "maker": groups.labels()}
        with pytest.warns(
            lt.LifetimeWarning, match=r"of 'torque' are.*regrouped.*covariates="
        ) as w:
            lt.regress(groups.pooled(), x, "weibull")
        assert w[0].filename == __file__


def test_columns_in_the_right_order_get_no_warning():
    pooled = read(by="maker").pooled()
    in_order = TABLE.sort_values("maker", kind="stable")
    assert coefficients(pooled, in_order[NAMES]) == pytest.approx(BETA)
    assert coefficients(pooled, pooled.covariates) == pytest.approx(BETA)
    arrays = {name: in_order[name].to_numpy() for name in NAMES}
    assert coefficients(read(in_order, by="maker").pooled(), arrays) == pytest.approx(BETA)
    labelled = TABLE.set_axis(pd.Index(range(11, -1, -1), name="id"))
    assert coefficients(read(labelled.to_csv().encode()), labelled[NAMES]) == pytest.approx(BETA)


@pytest.mark.parametrize("mark", ["", "?", "NA", "#N/A", "-"])
def test_rows_with_a_missing_value_are_named_and_can_be_left_out(mark):
    table = TABLE.astype(object)
    table.loc[[1, 6], "torque"] = table.loc[3, "maker"] = mark
    data = read(table.to_csv(index=False).encode(), by="failed")
    with pytest.raises(lt.DataError, match=r"torque has no.*lines 3 and 8.*maker.*line 5.*'drop'"):
        lt.regress(data, NAMES, "lognormal")
    kept = ~TABLE.index.isin([1, 3, 6])
    expected = np.linalg.lstsq(X[kept], Y[kept])[0]
    assert coefficients(data, missing="drop") == pytest.approx(expected)
    assert coefficients(read(), table[NAMES], missing="drop") == pytest.approx(expected)
    model = lt.regress(data, NAMES, "lognormal", missing="drop")
    assert "3 units were left out" in repr(model)
    squares = [np.linalg.lstsq(X[kept, :columns], Y[kept])[1][0] for columns in (2, 4)]
    statistic = 9 * np.log(squares[0] / squares[1])
    assert model.test_dropping("maker").statistic == pytest.approx(statistic)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (["1,5", "2,5"] * 6, "number with a comma"),
        (["1.5", "2.5", "3.5"] * 4, "pd.to_numeric"),
        ([1.5, 2.5, "3.S", 4.5] * 3, "Row 3 .* '3.S'"),
        (["a", "b", " "] * 4, "no value in rows 3, 6, 9 and 12"),
        (pd.Categorical(["a", "b", "?"] * 4), "no value"),
    ],
)
def test_what_is_not_a_label_does_not_become_a_level(values, words):
    with pytest.raises(lt.DataError, match=words):
        lt.regress(read(), {"x": values}, "weibull")


@pytest.mark.parametrize("levels", [["none", "some"], ["+", "-"], ["0", "1"], ["1st", "2nd"]])
def test_unusual_labels_stay_levels(levels):
    model = lt.regress(read(), {"x": levels * 6}, "weibull")
    assert model.parameters[1] == f"x[{levels[1]}]"


@pytest.mark.parametrize("slip", ["alder", "Alder.", "Alder "])
def test_levels_that_differ_only_in_spelling_get_a_warning(slip):
    with pytest.warns(lt.LifetimeWarning, match=f"'Alder' and '{slip}' are fitted as different"):
        lt.regress(read(), {"maker": ["Alder", "Birch", slip] * 4}, "weibull")


def test_a_slip_in_a_column_of_numbers_is_found_by_its_line():
    text = TABLE.to_csv(index=False).replace("8.4", "8.A")
    with pytest.warns(lt.LifetimeWarning, match="no number in line 7"):
        data = lt.read_text(text, covariates=NAMES)
    with pytest.raises(lt.DataError, match=r"'8\.A'.*line 7"):
        lt.regress(data, NAMES, "weibull")


def test_a_covariate_that_would_have_had_another_role_gets_a_warning():
    with pytest.warns(lt.LifetimeWarning, match="add truncated_below='entry'"):
        lt.read_text("time,failed,entry\n5,1,1\n7,0,2", covariates=["entry"])
    both = lt.read_text("time,failed,entry\n5,1,1", covariates=["entry"], truncated_below="entry")
    assert both.truncated_below.tolist() == both.covariates["entry"].tolist() == [1]


def test_names_that_the_data_lack():
    with pytest.raises(lt.DataError, match="Did you mean 'torque'"):
        lt.regress(read(), ["torq"], "weibull")
    with pytest.raises(lt.DataError, match=r"covariates=\['torque'\]"):
        lt.regress(lt.read(TABLE), ["torque"], "weibull")


def test_at_takes_several_levels_and_any_spelling_of_a_number():
    model = lt.regress(read(), NAMES, "lognormal")
    medians = model.at(torque=TABLE.torque, maker=TABLE.maker).quantile(0.5).value
    assert medians == pytest.approx(np.exp(X @ BETA))
    with pytest.raises(ValueError, match="torque has 2 and maker has 3"):
        model.at(torque=[1, 2], maker=["Alder", "Birch", "Cedar"])
    model = lt.regress(read(), {"c": pd.Categorical([150.0, 170.0, 190.0] * 4)}, "lognormal")
    medians = model.at(c=[170, 170.0, "170"]).quantile(0.5).value
    assert medians == pytest.approx(np.exp(Y[1::3].mean()))


@pytest.mark.parametrize("maker", ["Alder", "Cedar"])
def test_a_level_without_failures_is_named(maker):
    with pytest.raises(lt.NoMaximumError, match=f"no unit failed where maker is '{maker}'"):
        lt.regress(read(TABLE.assign(failed=TABLE.maker != maker)), NAMES, "weibull")


def test_the_report_does_not_call_a_used_column_unused():
    data = lt.read(TABLE.assign(speed=np.linspace(900.5, 0.5, 12)))
    report = repr(lt.regress(data, TABLE[NAMES], "weibull"))
    assert "Assumed: 'speed', left unused" in report
    assert "unused" not in repr(lt.regress(lt.read(TABLE), TABLE[NAMES], "weibull"))
    assert "not used" not in repr(read())


COEFFICIENTS = ["intercept", "torque", "maker[Birch]", "maker[Cedar]"]


@pytest.mark.parametrize("held", [[1], [0], [2], [0, 3], [1, 2, 3], [0, 1, 2, 3]])
def test_known_coefficients_leave_least_squares_for_the_rest(held):
    known = np.array([5.0, -0.2, 0.4, -0.1])
    free = [j for j in range(4) if j not in held]
    fixed = {COEFFICIENTS[j]: known[j] for j in held}
    model = lt.regress(read(), NAMES, "lognormal", fixed=fixed)
    beta = known.copy()
    beta[free] = np.linalg.lstsq(X[:, free], Y - X[:, held] @ known[held])[0]
    sigma = np.sqrt(np.mean((Y - X @ beta) ** 2))
    se = np.zeros(4)
    se[free] = sigma * np.sqrt(np.diag(np.linalg.inv(X[:, free].T @ X[:, free])))
    estimates = [model.parameter(name) for name in COEFFICIENTS]
    assert [one.value for one in estimates] == pytest.approx(beta)
    assert [one.se for one in estimates] == pytest.approx(se, rel=1e-5)
    assert model.parameters == (*(COEFFICIENTS[j] for j in free), "sigma")
    assert model.loglik == pytest.approx(stats.norm.logpdf(Y, X @ beta, sigma).sum() - Y.sum())
    assert model.at(torque=2, maker="Alder").model.mu == pytest.approx(X[0] @ beta)
    assert "is held at" in repr(model)
    # With normal errors, the likelihood interval is a multiple of the standard error.
    multiple = np.sqrt(12 * np.expm1(stats.chi2.ppf(0.95, 1) / 12))
    ends = np.array([one.interval("likelihood") for one in estimates])
    assert ends == pytest.approx(beta[:, None] + np.outer(se, [-multiple, multiple]), rel=1e-5)


def test_a_known_coefficient_with_censoring_and_truncation():
    failed, below = TABLE.time < 170, TABLE.time * 0.4
    data = lt.Lifetimes.right_censored(TABLE.time, failed, truncated_below=below)
    model = lt.regress(data, TABLE[["torque"]], "weibull", fixed={"torque": -0.1})
    torque = TABLE.torque.to_numpy()
    best = plain.maximum(lambda a, s: plain.loglik(data, "weibull", a - 0.1 * torque, s), [5, 0.5])
    assert model.loglik == pytest.approx(best, abs=1e-6)
    elsewhere = plain.loglik(data, "weibull", 5 - 0.2 * torque, 0.5)
    assert model.loglik_at(intercept=5, torque=-0.2, sigma=0.5) == pytest.approx(elsewhere)


def test_a_known_coefficient_can_repeat_another_column_and_stays_in_a_test():
    x = {"torque": TABLE.torque, "twice": 2 * TABLE.torque}
    model = lt.regress(read(), x, "lognormal", fixed={"twice": 1, "sigma": 0.5})
    line = stats.linregress(TABLE.torque, Y - 2 * TABLE.torque)
    assert model.parameter("torque").value == pytest.approx(line.slope)
    test = model.test_dropping()
    explained = line.slope**2 * 12 * TABLE.torque.var(ddof=0)
    assert (test.statistic, test.df) == pytest.approx((explained / 0.25, 1))
    with pytest.raises(ValueError, match="is fixed"):
        model.test_dropping("twice")
    with pytest.raises(ValueError, match="Did you mean 'torque'"):
        lt.regress(read(), x, "lognormal", fixed={"torq": 1})


def test_a_function_of_the_coefficients_has_the_interval_of_its_profile():
    model = lt.regress(read(), NAMES, "lognormal")
    factor = model.quantity(lambda torque: np.exp(-3 * torque))
    ends = np.exp(-3 * np.array(model.parameter("torque").interval()))[::-1]
    assert (factor.value, *factor.interval()) == pytest.approx((np.exp(-3 * BETA[1]), *ends), 1e-4)

    # The torque that Birch can take in addition, for the same life: a ratio of two coefficients.
    def drop(ratio):
        tied = np.column_stack([X[:, 0], X[:, 1] - ratio * X[:, 2], X[:, 3]])
        squares = np.linalg.lstsq(tied, Y)[1][0] / np.linalg.lstsq(X, Y)[1][0]
        return 12 * np.log(squares) - stats.chi2.ppf(0.95, 1)

    ratio = model.quantity(lambda **p: -p["maker[Birch]"] / p["torque"])
    ends = [optimize.brentq(drop, ratio.value, ratio.value + side) for side in (-9, 9)]
    assert tuple(ratio.interval()) == pytest.approx(ends, rel=1e-4)


def test_life_given_an_age_at_given_covariates():
    unit = lt.regress(read(), NAMES, "weibull").at(torque=2, maker="Birch")
    life = unit.model.to_scipy()
    assert unit.quantile(0.5, given=190).value == pytest.approx(life.isf(life.sf(190) / 2))
    assert unit.mean(given=190).value == pytest.approx(life.expect(lb=190, conditional=True))


def test_a_design_that_is_not_stored_gives_the_same_fit(monkeypatch):
    start = np.where(TABLE.index % 3 == 1, TABLE.time - 9, TABLE.time)
    data = lt.Lifetimes(start, TABLE.time.where(TABLE.time < 180), truncated_below=20)
    stored = lt.regress(data, TABLE[["torque"]], "weibull")
    monkeypatch.setattr(loglikelihood, "_LARGEST_STORED_DESIGN", 0)
    unstored = lt.regress(data, TABLE[["torque"]], "weibull")
    pd.testing.assert_frame_equal(unstored.estimates(), stored.estimates())


def test_many_rows_are_orthogonalised_in_blocks_and_a_batch_takes_little_memory():
    random = np.random.default_rng(1)
    x = pd.DataFrame(random.normal(size=(20_000, 10))).add_prefix("x")
    y = x.sum(axis=1) + random.normal(size=len(x))
    model = lt.regress(lt.Lifetimes.right_censored(y), x, "normal")
    beta = np.linalg.lstsq(np.column_stack([np.ones(len(x)), x]), y)[0]
    assert model.estimates()["estimate"].to_numpy()[:-1] == pytest.approx(beta)
    maximum = model._maximum
    tracemalloc.start()
    maximum.likelihood.derivatives(np.tile(maximum.vector, (100, 1)), maximum.likelihood.free)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8e6  # a Hessian for each block of rows would take 36 MB
