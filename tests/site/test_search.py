"""The search page."""

import pytest

pytestmark = pytest.mark.slow


def test_the_search_leads_to_a_section(visit):
    page = visit("search.html")
    page.get_by_role("searchbox").fill("Left TRUNCATION")
    with page.expect_navigation():
        page.locator("#results a").first.click()
    assert "11_truncation.html" in page.url
    page.go_back()
    page.locator("#results mark", has_text="left truncation").first.wait_for()


@pytest.mark.parametrize(
    "queries",
    [
        ["left truncation", '"left truncation"', "“left truncation”", "left-truncation?"],
        ["chi-square", "chi squared", "Chi-Squared", "chisquare", "chi2", "χ²"],
        ["maximise", "maximize", "maximizing", "'maximized'", "maximization"],
        ["Kaplan–Meier", "kaplan-meier", "Kaplan Meier"],
        ["lognormal", "log-normal", "log normal"],
        ["log-likelihood", "loglikelihood"],
        ["θ", "theta"],
    ],
    ids=lambda queries: queries[0],
)
def test_the_search_finds_the_same_however_a_term_is_spelt(queries, visit):
    page, found = visit("search.html"), []
    for query in queries:
        page.get_by_role("searchbox").fill(query)
        page.locator("#count", has_text=f"your search: {query}").wait_for()
        found.append(page.locator("#results a").evaluate_all("all => all.map(a => a.href)"))
    assert found[0] and all(addresses[0] in found[0][:5] for addresses in found)


def test_words_in_quotes_must_stand_together_and_signs_alone_find_nothing(visit):
    page = visit("search.html")
    for query, is_found in [
        ("hazard censored", True),
        ('"hazard censored"', False),
        ('"(*', False),
    ]:
        page.get_by_role("searchbox").fill(query)
        page.locator("#count", has_text=f"your search: {query}").wait_for()
        assert bool(page.locator("#results li").count()) == is_found
