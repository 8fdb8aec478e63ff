"""The explorers of each release keep their controls, and give the same readouts."""

import pytest

import lifetime_teach as lt
from tools.release import RELEASES, recorded
from tools.release.explorers import describe, readout_after

RELEASED = recorded("explorers")
SAME = {"rel": 1e-4, "abs": 1e-6, "nan_ok": True}  # four digits, as a readout shows them
# A slider's ends are a whole number of steps from its start, so they may move in by a step.
ONE_STEP = 0.02


def each_explorer(label):
    return pytest.param(label, marks=[] if label.startswith(RELEASES[-1]) else [pytest.mark.slow])


def about(value):
    return value if isinstance(value, str) else pytest.approx(value, **SAME)


def differences(released, now):
    return {
        name: (value, now.get(name, "gone"))
        for name, value in released.items()
        if name not in now or now[name] != about(value)
    }


@pytest.fixture(params=[each_explorer(label) for label in RELEASED])
def pair(request):
    name, released = RELEASED[request.param]
    explorer = getattr(lt.explore, name)()
    yield released, explorer
    explorer.close()


def test_it_opens_with_the_same_controls_and_readout(pair):
    released, explorer = pair
    assert set(released["controls"]) <= set(explorer.controls)
    assert next(iter(explorer.controls)) == next(iter(released["controls"])), "the main slider"
    for name, was in released["controls"].items():
        now = describe(explorer.controls[name])
        assert now["value"] == about(was["value"]), name
        if "options" in was:
            assert set(was["options"]) <= set(now["options"]), name
        else:
            low, high = was["ends"]
            slack = ONE_STEP * (high - low)
            assert now["ends"][0] <= low + slack and now["ends"][1] >= high - slack, name
    assert differences(released["start"], explorer.readout) == {}


@pytest.mark.slow
def test_each_control_gives_the_same_readout(pair):
    released, explorer = pair
    for move, readout in released["moves"]:
        assert differences(readout, readout_after(explorer, move)) == {}, move
