"""The dialog that gives χ² and normal values."""

import re

import pytest
from scipy import stats

pytestmark = pytest.mark.slow


def test_the_chi_square_and_normal_values_are_those_of_scipy(visit):
    page = visit("practice.html#exponential_fit:0")
    page.get_by_role("button", name="Look up a χ² or normal value").click()
    page.get_by_label("A value, to get").fill("4.7")
    assert f"P(χ² > 4.7) = {stats.chi2.sf(4.7, 1):.5g}" in page.locator("dialog").inner_text()
    page.get_by_role("textbox", name="Degrees of freedom").fill("0")
    assert "must be a whole number" in page.locator("dialog").inner_text()

    cases = [("normal", 1, stats.norm())]
    cases += [("chi2", df, stats.chi2(df)) for df in (1, 2, 3, 10, 37, 200, 2000)]
    for name, df, distribution in cases:
        for p in (1e-9, 0.025, 0.4, 0.6, 0.95, 1 - 1e-9):
            value = distribution.ppf(p)
            typed = {"distribution": name, "df": df, "value": value, "probability": p}
            texts = {field: str(entry) for field, entry in typed.items()}
            shown = " ".join(page.evaluate("typed => tailSentences(typed)", texts))
            numbers = map(float, re.findall(r"-?\d[\d.e+-]*", shown.replace("−", "-")))
            expected = [value, p, value, distribution.sf(value), value, p]
            assert list(numbers) == pytest.approx(expected, rel=1e-4, abs=0)
