"""The engine, on explorers made up for the purpose."""

import asyncio
import base64
import gc
import re
import subprocess
import sys
import weakref
from unittest import mock

import ipywidgets
import numpy as np
import pytest
from ipykernel.kernelbase import Kernel

from lifetime_teach.explore.engine import (
    Choice,
    Explorer,
    IntSlider,
    LogSlider,
    NoAnswer,
    Slider,
    Toggle,
)


def toy(log=None):
    """y follows x when asked. There is no answer at x = 9, and a bug at x = 8."""
    log = [] if log is None else log

    def draw(scene, kind):
        log.append(f"draw {kind}")
        if kind == "impossible":
            raise NoAnswer("Not for this kind.")
        (ax,) = scene.panels()
        ax.set(xlim=(0, 10), ylim=(0, 10))
        dot = scene.line(ax, marker="o", color="#123456")
        scene.range("y", *((100, 200, 150) if kind == "far" else (0, 10, 2)))
        scene.maximum = "It rises for ever." if kind == "far" else {"x": np.pi, "y": np.e}

        def update(x, y, follow, moved):
            log.append(f"update {moved}")
            if follow:
                y = x / 3
                scene.set(y=y)
            if x == 9:
                raise NoAnswer("No <answer> here.")
            if x == 7:
                ax.set_xlim(0, 1)
            dot.move(x, y)
            return {"x": x, "y": np.float64(y), "ratio": 1 / (x - 8)}

        return update

    controls = {
        "x": Slider("x", 0, 10, 1),
        "y": Slider("y"),
        "kind": Choice("Kind", ["near", "far", "impossible"]),
        "follow": Toggle("Follow"),
    }
    return Explorer(draw, controls, show=["x = {x}", "y = {y:.2f}"], description="A dot.")


def simulation(log):
    def draw(scene):
        def update(n):
            for done in range(1, n + 1):
                log.append((n, done))
                yield done / n, {"done": done}

        return update

    return Explorer(draw, {"n": IntSlider("n", 1, 9)}, show=["{done} done"], description="")


def widgets_in(widget):
    return [widget, *(w for child in getattr(widget, "children", ()) for w in widgets_in(child))]


def part(explorer, css_class):
    return next(w for w in widgets_in(explorer.widget) if css_class in w._dom_classes)


def press(explorer, label):
    next(w for w in widgets_in(explorer.widget) if getattr(w, "description", "") == label).click()


def messages_of(widget):
    sent = []
    # Early ipywidgets 7.7 sends nothing unless its comm has a kernel.
    widget.comm.kernel = mock.Mock(spec=Kernel)
    widget._send = lambda message, buffers=None: sent.append(message["state"])
    return sent


def test_buttons_jump_between_steps_and_reset():
    explorer = toy()
    press(explorer, "Jump to maximum")
    assert (explorer.readout["x"], explorer.controls["y"].value) == (np.pi, np.e)
    assert "x = 3.14159" in part(explorer, "lt-front").value
    press(explorer, "Reset")
    assert (explorer.readout["x"], explorer.readout["y"]) == (1, 2)


def test_jump_without_a_maximum_says_why_until_the_next_move():
    explorer = toy()
    explorer.controls["kind"].value = "far"
    press(explorer, "Jump to maximum")
    assert explorer.message == "It rises for ever."
    assert "It rises for ever." in part(explorer, "lt-front").value
    explorer.controls["x"].value = 2
    assert explorer.message == ""


def test_a_step_is_one_update_and_one_message_even_when_another_slider_follows():
    log = []
    explorer = toy(log)
    explorer.controls["follow"].value = True
    front, still = (messages_of(part(explorer, name)) for name in ("lt-front", "lt-still"))
    log.clear()
    explorer.controls["x"].value = 6
    assert (log, len(front), still) == (["update x"], 1, [])
    assert explorer.controls["y"].value == 2


def test_a_sign_of_work_shows_unless_the_same_slider_has_just_been_quick(monkeypatch):
    explorer = toy()
    sent = messages_of(part(explorer, "lt-figure"))

    def signs(name, value, quick_below):
        monkeypatch.setattr("lifetime_teach.explore.engine.explorer._QUICK", quick_below)
        sent.clear()
        explorer.controls[name].value = value
        return ["lt-working" in state["_dom_classes"] for state in sent]

    assert signs("x", 2, np.inf) == [True, False]
    assert signs("x", 3, 0) == []
    assert signs("x", 4, np.inf) == [True, False], "the last step was slow"
    assert signs("kind", "far", np.inf) == signs("kind", "near", np.inf) == [True, False]


def test_a_value_from_python_is_sent_so_that_the_browser_cannot_round_it():
    slider = Slider("x", 0, 10).widget()
    sent = messages_of(slider)
    slider.value = np.pi
    assert sent == [{"value": np.pi, "continuous_update": False}, {"continuous_update": True}]


def test_a_choice_changes_ranges_and_its_scene_is_drawn_once():
    log = []
    explorer = toy(log)
    y, kind = explorer.controls["y"], explorer.controls["kind"]
    kind.value = "far"
    assert (y.min, y.max, y.value) == (100, 200, 150)
    kind.value = "near"
    assert (y.min, y.max, y.value) == (0, 10, 2)
    assert [entry for entry in log if "draw" in entry] == ["draw near", "draw far"]


@pytest.mark.parametrize(
    ("name", "value", "sentence"),
    [("x", 9, "No <answer> here."), ("kind", "impossible", "Not for this kind.")],
)
def test_no_answer_replaces_the_moving_parts_by_a_sentence(name, value, sentence):
    explorer = toy()
    front, start = part(explorer, "lt-front"), explorer.controls[name].value
    explorer.controls[name].value = value
    assert (explorer.readout, explorer.message, explorer.error) == ({}, sentence, None)
    assert sentence in [text.get_text() for text in explorer.figure.texts]
    assert "#123456" not in front.value and "<answer>" not in front.value
    explorer.controls[name].value = start
    assert "#123456" in front.value and explorer.message == ""


@pytest.mark.parametrize(("x", "error"), [(8, ZeroDivisionError), (7, RuntimeError)])
def test_a_bug_is_raised_and_shown(x, error):
    explorer = toy()
    front = part(explorer, "lt-front")
    with pytest.raises(error):
        explorer.controls["x"].value = x
    assert isinstance(explorer.error, error) and explorer.readout == {}
    assert error.__name__ in front.value and "lt-error" in front.value


def test_a_simulation_is_finished_whenever_it_is_read():
    explorer = simulation([])
    explorer.controls["n"].value = 5
    assert explorer.readout == {"done": 5}


def test_in_a_kernel_a_simulation_refines_and_a_move_abandons_it():
    log = []
    explorer = simulation(log)
    front = part(explorer, "lt-front")

    async def drag():
        log.clear()
        explorer.controls["n"].value = 9
        explorer.controls["n"].value = 3
        assert "1 done" in front.value and "<progress" in front.value
        while "<progress" in front.value:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(drag(), 60))
    assert log == [(9, 1), (3, 1), (3, 2), (3, 3)]
    assert "3 done" in front.value


@pytest.mark.parametrize(
    ("ending", "mark"), [("pdf", b"%PDF"), ("SVG", b"<?xml"), ("png", b"\x89PNG")]
)
def test_save_and_the_download_link(ending, mark, tmp_path):
    explorer = toy()
    explorer.save(tmp_path / f"toy.{ending}")
    assert (tmp_path / f"toy.{ending}").read_bytes().startswith(mark)
    part(explorer, "lt-save").value = ending.lower()
    link = part(explorer, "lt-link")
    assert base64.b64decode(re.search(r"base64,([^\"]+)", link.value)[1]).startswith(mark)
    explorer.controls["x"].value = 2
    assert link.value == "", "the link would give a picture that is no longer on show"


def test_a_saved_picture_carries_the_settings_and_numbers(tmp_path):
    explorer = toy()
    explorer.controls["x"].value = 2.5
    explorer.save(tmp_path / "toy.svg")
    assert re.search("Kind: near +x = 2.5 +y = 2.00", (tmp_path / "toy.svg").read_text("utf-8"))
    with pytest.raises(ValueError, match=r"'\.pdf', '\.svg', '\.png'"):
        explorer.save(tmp_path / "toy.doc")
    assert not (tmp_path / "toy.doc").exists()


def test_closing_or_dropping_an_explorer_leaves_no_widget_open():
    made = []
    ipywidgets.Widget.on_widget_constructed(made.append)
    try:
        shown = toy()
        figure = weakref.ref(shown.figure)
        assert shown.widget.comm is not None
        shown.close()
        toy()
    finally:
        ipywidgets.Widget.on_widget_constructed(None)
    gc.collect()
    assert made and [widget for widget in made if widget.comm is not None] == []
    assert figure() is None
    with pytest.raises(RuntimeError, match="closed"):
        shown.reset()


@pytest.mark.parametrize(
    "slider",
    [
        Slider("x", -3.21, 7.77, 0.123),
        Slider("x", 1e9, 1.00001e9),
        LogSlider("x", 1e-9, 3e-8, 4.6e-9),
    ],
)
def test_steps_pass_through_the_start_and_stay_in_the_range(slider):
    widget = slider.widget()
    scale = np.log10 if isinstance(slider, LogSlider) else float
    steps = (np.array([scale(widget.value), widget.max]) - widget.min) / widget.step
    assert steps == pytest.approx(steps.round(), abs=1e-6)
    assert 90 <= steps[1] <= 240
    assert scale(slider.low) <= widget.min < widget.max <= scale(slider.high)


def test_neither_pyplot_nor_a_global_setting_is_touched():
    script = """
import sys, matplotlib
settings = list(dict.items(matplotlib.rcParams))  # rcParams' own lookup would load pyplot
import lifetime_teach as lt
lt.explore.exponential_likelihood().widget
assert "matplotlib.pyplot" not in sys.modules
assert list(dict.items(matplotlib.rcParams)) == settings
"""
    subprocess.run([sys.executable, "-c", script], check=True)
