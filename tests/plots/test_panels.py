import io
from itertools import pairwise

import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.plots import style

right_censored = lt.Lifetimes.right_censored
ENTRY = np.arange(50, 101, 10)
HARD = {
    "huge units": (right_censored(np.array([1.2, 2.3, 2.9, 3.8, 7.1]) * 1e9), "lognormal"),
    "huge shape": (right_censored([25.71, 25.84, 25.9, 25.95, 26.03]), "weibull"),
    "few failures": (right_censored([1, 2, 3, 6], [1, 1, 1, 0], [1, 1, 1, 1e6]), "loglogistic"),
    "negative values": (right_censored([-3, -1, 0, 2, 4]), "logistic"),
    "inspections": (lt.datasets.turbine_wheels(), "weibull"),
    "right truncation": (lt.datasets.aids_transfusion("child"), "weibull"),
    "late entry": (right_censored(ENTRY + 1 / ENTRY, truncated_below=ENTRY), "exponential"),
}


def test_the_table_is_minitabs():
    figure = lt.plots.overview(lt.fit(lt.datasets.pike_rats(), "weibull", threshold="estimate"))
    words = [text.get_text() for text in figure.axes[-1].texts]
    shown = {name: float(value) for name, value in zip(words[::2], words[1::2], strict=True)}
    printed = {"θ": 108.383, "α": 2.71148, "γ": 122.026, "Mean": 218.423, "SD": 38.3569}
    printed |= {"Median": 216.705, "IQR": 53.8028, "Failed": 17, "Censored": 2, "AD": 1.656}
    assert shown == pytest.approx(printed, rel=1e-4)  # lecture 3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", HARD)
def test_hard_data_draw_without_warnings_or_colliding_labels(case):
    figure = lt.plots.overview(lt.fit(*HARD[case]))
    figure.savefig(io.BytesIO(), format="png")
    for ax in figure.axes[:4]:
        boxes = [label.get_window_extent() for label in ax.get_xticklabels()]
        assert len(boxes) >= 2
        assert not any(a.overlaps(b) for a, b in pairwise(boxes))


@pytest.mark.parametrize("scale", [1e-4, 1e-150, 1e12, 1e150])
def test_no_value_runs_into_its_name(scale):
    data = right_censored(np.array([1.2, 2.3, 2.9, 7.1]) * scale, [1, 1, 1, 0], [1, 1, 1, 1e12])
    figure = lt.plots.overview(lt.fit(data, "weibull"))
    figure.savefig(io.BytesIO(), format="png")
    boxes = [text.get_window_extent() for text in figure.axes[-1].texts]
    assert all(name.x1 + 3 < value.x0 for name, value in zip(boxes[::2], boxes[1::2], strict=True))


def test_given_axes_are_used(shocks):
    figure = style.new_figure()
    assert lt.plots.overview(shocks, axes=figure.subplots(2, 2)) is figure
    assert [ax.get_title() for ax in figure.axes][::3] == ["Density", "Hazard"]


def legend_of(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()] if ax.get_legend() else []


def test_failures_that_an_estimate_leaves_out_are_counted_in_every_kind_of_plot(shocks):
    """Of Channing House's 46 men who died, two did so before the risk set ran empty."""
    men, women = map(lt.datasets.channing_house, ("male", "female"))
    panels = lt.plots.overview(lt.fit(men, "weibull")).axes[:4]
    assert list(map(legend_of, panels)) == [[], ["44 of 46 failures"], ["44 of 46 failures"], []]
    assert not any(map(legend_of, lt.plots.overview(shocks).axes))
    samples = {"Men": men, "Women": women}
    for groups in (samples, {name: lt.fit(data, "weibull") for name, data in samples.items()}):
        for ax in (lt.plots.survival(groups), lt.plots.probability(groups, "weibull")):
            assert [text.endswith("(44 of 46 failures)") for text in legend_of(ax)] == [True, False]
