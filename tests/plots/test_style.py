import io

import matplotlib
import pytest

import lifetime_teach as lt
from lifetime_teach.plots import style


@pytest.mark.filterwarnings("error")
def test_a_users_labels_stay_plain_text():
    data = lt.Lifetimes.right_censored([1, 2], unit=r"$\frac$")
    groups = {"_old": data, "$5 or $^": data.replace(count=2), "新": data.replace(count=3)}
    ax = lt.plots.survival(groups)
    picture = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(picture, format="svg")
    for text in ("_old<", ">$5 or $^<", ">[U+65B0]<", r">Time ($\frac$)<"):
        assert text in picture.getvalue()


@pytest.mark.parametrize(
    "looks", [list(style.METHODS.values()), [style.group(index) for index in range(7)]]
)
def test_colour_is_never_the_only_cue(looks):
    for cue in ("colour", "dashes", "marker"):
        assert len({getattr(look, cue) for look in looks}) == len(looks)
