"""The form, worked as a student would work it. tests/browser does the same with real uploads."""

import datetime
import html
import re
from pathlib import Path
from types import SimpleNamespace

import ipywidgets
import numpy as np
import pytest
from scipy import stats

import lifetime_teach as lt

PUMPS = Path(__file__).parents[2] / "notebooks" / "data" / "simulated_pumps.csv"


@pytest.fixture
def explorer():
    explorer = lt.explore.your_own_data()
    assert explorer.widget
    yield explorer
    explorer.close()


def words(widget):
    return html.unescape(re.sub(r"<[^>]+>", "", widget.value))


def press(form, text):
    next(button for button in form.answers.children if text in button.description).click()


def upload(form, name, content):
    if ipywidgets.__version__.startswith("7"):
        form.upload.set_trait("value", {name: {"metadata": {"name": name}, "content": content}})
    else:
        file = {"name": name, "type": "", "size": len(content), "content": memoryview(content)}
        form.upload.value = (file | {"last_modified": datetime.datetime.now(datetime.UTC)},)


def test_each_bar_of_the_aic_has_its_familys_name(explorer):
    labels = explorer.figure.axes[1].get_yticklabels()
    assert [label.get_text() for label in labels[:3]] == ["Exponential", "Weibull", "Lognormal"]
    assert [label.get_text() for label in labels if label.get_fontweight() == "bold"] == ["Weibull"]


def test_the_percentile_agrees_with_scipy(explorer):
    rats = lt.datasets.pike_rats()
    censored = stats.CensoredData.right_censored(rats.time, ~rats.failed)
    expected = stats.lognorm(*stats.lognorm.fit(censored, 0.2, floc=0, scale=200))
    explorer.controls["family"].value = "lognormal"
    explorer.controls["p"].value = 0.8
    assert explorer.readout["quantile"] == pytest.approx(expected.ppf(0.8), rel=1e-4)


def test_pasting_another_heading_turns_the_flags_round(explorer):
    form = explorer._form
    form.paste.value = form.paste.value.replace("failed", "censored")
    assert explorer.readout["failures"] == 2
    assert "19 units: 2 failed at a known time, 17 right-censored" in words(form.status)


def test_an_upload_with_a_doubt_is_settled_by_a_button(explorer):
    form = explorer._form
    upload(form, PUMPS.name, PUMPS.read_bytes())
    assert "'Status' holds 1 and 2" in words(form.status)
    assert explorer.readout == {}
    with pytest.raises(lt.DataError, match="has not been read"):
        _ = explorer.data
    press(form, "1 means censored")
    assert explorer.readout["failures"] == PUMPS.read_text(encoding="utf-8").count(";2\n")
    assert "lt.read('simulated_pumps.csv', failed='Status', censored_value=1)" in words(form.code)
    press(form, "Undo")
    assert explorer.readout == {}
    form.read.click()
    assert explorer.readout["units"] == 19


def test_an_upload_as_ipywidgets_7_reports_it(explorer):
    explorer._form._uploaded(SimpleNamespace(new={"a.csv": {"content": b"time\n5\n7\n9"}}))
    assert explorer.data.time.tolist() == [5, 7, 9]


def test_columns_and_groups_can_be_chosen(explorer):
    form = explorer._form
    form.paste.value = "time,km,gone,site\n1,50,1,A\n2,70,0,A\n3,90,0,B\n4,95,1,B\n5,99,1,B"
    form.columns["failed"].value = "gone"
    form.columns["time"].value = "km"
    assert explorer.data.time[explorer.data.failed].tolist() == [50, 95, 99]
    form.columns["censored"].value = "gone"
    assert (explorer.readout["failures"], form.columns["failed"].value) == (2, "")
    form.columns["by"].value = "site"
    assert "no maximum" in explorer.message  # the only failure at site A comes last
    form.group.value = "B"
    assert explorer.readout["units"] == 3


def test_a_column_that_was_found_by_its_name_can_be_left_unused(explorer):
    explorer._form.paste.value = "time,n\n5,8\n7,3\n9,4"
    assert explorer.readout["units"] == 15
    explorer._form.columns["ignore"].value = "n"
    assert explorer.readout["units"] == 3


@pytest.mark.parametrize("text", ["\ntid;x\n1,5;1\n2;0\n3;1", '"tid";"x\\"\n1,5;1\n2;0\n3;1'])
def test_the_code_on_show_reads_the_same_data(explorer, text):
    explorer._form.paste.value = text
    press(explorer._form, "1 means censored")
    code = words(explorer._form.code)
    exec(code[code.index("data = ") :], names := {"lt": lt})
    assert names["data"].end.tolist() == explorer.data.end.tolist() == [np.inf, 2, np.inf]


@pytest.mark.parametrize(
    ("text", "sentence"),
    [("", "nothing to draw"), ("time\n5+\n7+", "fail"), ("time\n-1\n2\n5", "normal")],
)
def test_what_cannot_be_fitted_gets_a_sentence(explorer, text, sentence):
    explorer._form.paste.value = text
    assert explorer.readout == {}
    assert sentence in explorer.message


def test_negative_values_can_be_fitted_by_a_normal(explorer):
    explorer._form.paste.value = "time\n-1\n2\n5"
    explorer.controls["family"].value = "normal"
    assert explorer.readout["quantile"] == pytest.approx(2)


def test_labels_stay_plain_text(explorer):
    upload(explorer._form, "<i>.csv", b"time ($<b>_^$),<i>\n5,8.5\n7,9.5\n9,7.5")
    for widget in (explorer._form.status, explorer._form.code):
        assert not re.search("<[bi]>", widget.value)
    assert explorer.readout["units"] == 3


@pytest.mark.slow
def test_with_groups_the_counts_and_the_saved_figure_are_those_of_the_group(explorer, tmp_path):
    form = explorer._form
    upload(form, PUMPS.name, PUMPS.read_bytes())
    press(form, "1 means censored")
    form.columns["by"].value = "Site"
    form.group.value = "Tromsø"
    rows = [
        row.split(";") for row in PUMPS.read_text(encoding="utf-8").split("\n") if "Troms" in row
    ]
    times = [float("".join(row[2].split()).replace(",", ".")) for row in rows]
    survived = [row[3] == "1" for row in rows]
    units, failed = len(rows), survived.count(False)
    assert f"csv, Site Tromsø, in hours. {units} units: {failed} failed" in words(form.status)

    censored = stats.CensoredData.right_censored(times, survived)
    alpha, _, theta = stats.weibull_min.fit(censored, 2, floc=0, scale=9000)
    shown = re.findall(r"= ([\d.]+)", explorer.readout["estimates"])
    assert [*map(float, shown)] == pytest.approx([theta, alpha], rel=1e-3)
    explorer.save(tmp_path / "figure.svg")
    saved = (tmp_path / "figure.svg").read_text(encoding="utf-8").replace("\xa0", " ")
    assert f"simulated_pumps.csv, Site Tromsø: {units} units, {failed} failed" in saved


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "time,status\n5,2\n7,1\n9,2",
        "time,x\n5,1\n7,0",
        "a,b\n5.5,8\n7.5,3",
        "time,failed,No. k\n5,1,3\n7,0,4\n9,1,2",
        "time\n3\n5\n9\n9\n9",
        "time\n5+\n7+",
        "time\n5\n2+",
    ],
)
def test_the_form_gives_no_advice_that_works_only_in_code(explorer, text):
    explorer._form.paste.value = text
    shown = f"{words(explorer._form.status)} {explorer.message}"
    assert re.search("clear|Assumed|no maximum", shown)
    assert not re.search(r"\w=|lt\.", shown)


def test_a_warning_is_answered_by_a_button(explorer):
    explorer._form.paste.value = "time,failed,k\n5,1,3\n7,0,4\n9,1,2"
    press(explorer._form, "'k' holds the number of units")
    assert explorer.readout["units"] == 9


def test_it_can_start_from_a_file():
    explorer = lt.explore.your_own_data(PUMPS, failed="Status", censored_value=1, by="Site")
    assert list(explorer.data) == ["Bodø", "Tromsø", "Ålesund"]
    assert explorer.readout["units"] == explorer.data["Bodø"].units
