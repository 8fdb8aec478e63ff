"""What every explorer promises. A new one is tested here as soon as it is in `__all__`."""

import inspect
import math
import re
from pathlib import Path
from xml.etree import ElementTree

import ipywidgets
import numpy as np
import pytest

import lifetime_teach as lt
from lifetime_teach.explore.engine import Explorer, scene, svg

pytestmark = pytest.mark.filterwarnings("error")

NAMES = lt.explore.__all__
SLIDERS = (ipywidgets.FloatSlider, ipywidgets.FloatLogSlider, ipywidgets.IntSlider)


def takes_lifetimes(name):
    data = inspect.signature(getattr(lt.explore, name)).parameters.get("data")
    return data is not None and "Lifetimes" in str(data.annotation).split("[")[0]


def weibull_sample(n, scale):
    times = scale * np.random.default_rng(1).weibull(1.8, n)
    return lt.Lifetimes.right_censored(np.minimum(times, 1.3 * scale), times < 1.3 * scale)


OTHER_DATA = {
    "tiny unit": lambda: weibull_sample(30, 1e-9),
    "huge unit, many rows": lambda: weibull_sample(3000, 1e9).replace(unit="$_{a$ <b>"),
    "inspections": lt.datasets.turbine_wheels,
    "left-truncated": lambda: lt.datasets.channing_house("male"),
    "right-truncated": lambda: lt.datasets.aids_transfusion("child"),
    "two failures": lambda: lt.Lifetimes.right_censored([31, 58, 100], [1, 1, 0], [1, 1, 10]),
    "no failures": lambda: lt.Lifetimes.right_censored([3, 5, 8], failed=False),
}


def positions(control):
    """Both ends of a slider, or every option."""
    if isinstance(control, ipywidgets.FloatLogSlider):
        return [control.base**control.min, control.base**control.max]
    if isinstance(control, SLIDERS):
        return [control.min, control.max]
    if isinstance(control, ipywidgets.Checkbox):
        return [True, False]
    return [value for _, value in control.options]


def on_screen(explorer):
    """The still layer, and the HTML of the moving layer and the readout."""
    still, front = explorer.widget.children[-1].children
    return bytes(still.value), front.value


def state(explorer):
    return repr(explorer.readout), explorer.message, on_screen(explorer)


def assert_sane(explorer):
    readout, (still, front) = explorer.readout, on_screen(explorer)
    assert explorer.error is None
    assert readout or explorer.message, "neither numbers nor a sentence"
    assert all(type(value) in (int, float, bool, str) for value in readout.values()), readout
    missing = [k for k, value in readout.items() if isinstance(value, float) and math.isnan(value)]
    assert not missing or explorer.message, f"{missing} are NaN, and no sentence says why"
    assert still.startswith(b"\x89PNG")
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", front)
    assert ElementTree.fromstring(f"<div>{front}</div>").find(".//svg/*") is not None
    shown = explorer._scene
    afresh = svg.draw([*shown._moving, shown._sentence], shown.figure)
    assert afresh in front, "a part has changed, but its old drawing is on show"


@pytest.fixture(scope="module", autouse=True)
def coarse_pictures():
    """Painting and packing pixels is much of the time here, and no test below looks at them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scene, "DPI", 50)
        yield


@pytest.fixture(scope="module", params=NAMES)
def name(request):
    return request.param


@pytest.fixture(scope="module")
def opened(name):
    explorer = getattr(lt.explore, name)()
    yield explorer, state(explorer)
    explorer.close()


@pytest.fixture
def explorer(opened):
    opened[0].reset()
    return opened[0]


def test_all_lists_the_explorers_and_nothing_else():
    functions = [name for name, item in vars(lt.explore).items() if inspect.isfunction(item)]
    assert sorted(NAMES) == sorted(functions)


def test_each_file_at_the_top_is_one_explorer():
    files = Path(lt.explore.__file__).parent.glob("[!_]*.py")
    assert sorted(file.stem for file in files) == sorted(NAMES)


def test_the_manual_has_its_arguments_controls_and_lessons(name, explorer):
    root = Path(__file__).parents[2]
    manual = (root / "docs" / "explorers.md").read_text(encoding="utf-8")
    (row,) = (line for line in manual.splitlines() if line.startswith(f"| `{name}("))
    call, _, controls, lessons = row.strip("|").split("|")
    assert re.findall(r"\w+", call)[1:] == [
        *inspect.signature(getattr(lt.explore, name)).parameters
    ]
    assert re.findall(r"\w+", controls) == list(explorer.controls)
    assert re.findall(r"\w+\.ipynb", lessons) == [
        lesson.name
        for lesson in sorted(root.glob("notebooks/*.ipynb"))
        if f"explore.{name}(" in lesson.read_text(encoding="utf-8")
    ]


def test_help_has_an_example(name):
    assert ">>>" in getattr(lt.explore, name).__doc__


def test_starts_with_numbers_a_description_and_a_main_slider(explorer):
    assert isinstance(explorer, Explorer)
    assert explorer.readout
    assert len(explorer.description.split()) >= 10
    assert isinstance(next(iter(explorer.controls.values())), SLIDERS)
    assert explorer.figure.get_figheight() <= 4.6, "too tall to share a window with its controls"
    assert_sane(explorer)


@pytest.mark.slow
def test_every_control_works_at_both_ends_and_reset_undoes_it(opened, explorer):
    for name, control in explorer.controls.items():
        seen = set()
        for position in positions(control):
            control.value = position
            assert_sane(explorer)
            seen.add(state(explorer))
        # A toggle or a second slider may have nothing to do until something else has moved.
        if name == next(iter(explorer.controls)):
            assert len({readout for readout, *_ in seen}) == 2, "the numbers did not change"
            assert len({screen for *_, screen in seen}) == 2, "the picture did not change"
        elif isinstance(control, ipywidgets.Dropdown):
            assert len(seen) == len(control.options), f"two options of {name} look the same"
        explorer.reset()
        assert state(explorer)[:2] == opened[1][:2]
        assert drawing(on_screen(explorer)) == drawing(opened[1][2])


def drawing(screen):
    return screen[0], screen[1].partition('class="lt-readout"')[0]


@pytest.mark.parametrize("end", [0, -1])
@pytest.mark.slow
def test_all_controls_at_one_end(explorer, end):
    for control in reversed(explorer.controls.values()):
        control.value = positions(control)[end]
    assert_sane(explorer)


def test_the_main_slider_moves_parts_and_makes_none(explorer):
    main = next(iter(explorer.controls.values()))
    figure, parts = explorer.figure, len(explorer.figure.findobj())
    for position in positions(main):
        main.value = position
        assert explorer.figure is figure
        assert len(figure.findobj()) == parts


def test_jump_to_maximum_does_not_depend_on_where_it_starts(explorer):
    main = next(iter(explorer.controls.values()))
    explorer.jump_to_maximum()
    assert_sane(explorer)
    first, before = explorer.readout, main.value
    explorer.reset()
    if before != main.value:
        main.value = positions(main)[0]
        explorer.jump_to_maximum()
        assert explorer.readout == pytest.approx(first, nan_ok=True)


@pytest.mark.slow
def test_saves_its_present_state(explorer, tmp_path):
    before = state(explorer)
    explorer.save(tmp_path / "figure.pdf")
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF")
    assert state(explorer) == before


@pytest.mark.slow
def test_two_of_a_kind_are_independent(name, explorer):
    one, other = explorer, getattr(lt.explore, name)()
    assert repr(one) == repr(other), "a stored notebook needs the same numbers on every run"
    before = repr(other), [np.array(line.get_xydata()) for line in lines(other)]
    main = next(iter(one.controls.values()))
    main.value = max(positions(main), key=lambda end: abs(end - main.value))
    assert repr(other) == before[0] != repr(one)
    np.testing.assert_equal([line.get_xydata() for line in lines(other)], before[1])
    other.close()


def lines(explorer):
    return [line for ax in explorer.figure.axes for line in ax.lines]


# Every refusal, with words of its reason. All other pairs of explorer and data must work.
NO_FAILURES = lt.NoMaximumError, "[Nn]o unit"
TWO_TIMES = lt.DataError, "two different times"
NOT_ON_A_LINE = lt.DataError, "do not lie on a line"
BOUNDED = lt.DataError, "bounded already"
REFUSED = {
    ("more_data", "no failures"): NO_FAILURES,
    ("newton_steps", "no failures"): NO_FAILURES,
    ("time_on_test", "no failures"): NO_FAILURES,
    ("three_intervals", "no failures"): NO_FAILURES,
    ("quantile_and_survival", "no failures"): NO_FAILURES,
    ("truncation", "no failures"): NO_FAILURES,
    ("truncation", "inspections"): (lt.DataError, "inside an interval"),
    ("probability_line", "no failures"): (lt.DataError, "points at two times"),
    ("probability_line", "left-truncated"): NOT_ON_A_LINE,
    ("probability_line", "right-truncated"): NOT_ON_A_LINE,
    ("threshold_weibull", "no failures"): TWO_TIMES,
    ("unbounded_likelihood", "no failures"): TWO_TIMES,
    ("unbounded_likelihood", "inspections"): BOUNDED,
    ("rounding_width", "no failures"): TWO_TIMES,
    ("rounding_width", "inspections"): BOUNDED,
    ("sigma_through_zero", "no failures"): TWO_TIMES,
}
# Those that open on a sentence in place of numbers.
EXPLAINED = {
    ("sigma_through_zero", "right-truncated"): "no interior maximum",
    ("sigma_through_zero", "two failures"): "no interior maximum",
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", OTHER_DATA)
@pytest.mark.parametrize("function", list(filter(takes_lifetimes, NAMES)))
def test_other_data_work_or_are_refused_with_a_reason(function, kind):
    open_it, data = getattr(lt.explore, function), OTHER_DATA[kind]()
    if (function, kind) in REFUSED:
        error, words = REFUSED[function, kind]
        with pytest.raises(error, match=words):
            open_it(data=data)
        return
    explorer = open_it(data=data)
    if (function, kind) in EXPLAINED:
        assert not explorer.readout and EXPLAINED[function, kind] in explorer.message
    else:
        assert explorer.readout, explorer.message
    assert_sane(explorer)
    main = next(iter(explorer.controls.values()))
    for position in positions(main):
        main.value = position
        assert_sane(explorer)
    explorer.jump_to_maximum()
    assert_sane(explorer)
    explorer.close()
