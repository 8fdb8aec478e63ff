"""The parts of the recorder: finding explorers, choosing positions, and packing pictures."""

import itertools
import math
import re
import shutil
from dataclasses import replace

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.site.explorers import grids, picture, store
from tools.site.explorers.cells import ExplorerCell, explorer_cells
from tools.site.explorers.grids import Track
from tools.site.explorers.recording import record
from tools.site.packing import read_packed

THETA = Track(0, 1.5, 0.01, start=10, log=True, whole=False)
LEVEL = Track(0.5, 0.99, 0.01, start=0.95, log=False, whole=False)
UNITS = Track(5, 400, 5, start=20, log=False, whole=True)


def cell(folder, call, **stops):
    name = call.partition("(")[0]
    code = f"import lifetime_teach as lt\nlt.explore.{call}"
    return ExplorerCell(folder / "01_lesson.ipynb", 0, name, code, stops)


def test_a_students_function_is_taken_from_the_solution(tmp_path):
    solution = "```python\ndef mine(theta):\n    data = 2\n    return -total / theta * data\n```"
    cells = [
        new_code_cell("import lifetime_teach as lt\ntotal = 23\ndata = unrelated()"),
        new_code_cell("def mine(theta):\n    return ...\nlt.check('1.1', mine)"),
        new_markdown_cell(solution, metadata={"tags": ["solution"]}),
        new_code_cell("lt.explore.more_data().readout"),
        new_code_cell("lt.explore.your_likelihood(mine, theta=(1, 20))"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    [found] = explorer_cells(tmp_path / "lesson.ipynb")
    namespace = {}
    exec(found.code.rpartition("\n")[0], namespace)
    assert (found.number, found.name, namespace["mine"](4.6)) == (4, "your_likelihood", -10)


def test_with_time_enough_every_position_of_the_sliders_is_recorded():
    [grid] = grids.choose([LEVEL, UNITS], [(0.95, 20)], [], frames=4000)
    assert grid == [[k / 100 for k in range(50, 100)], list(range(5, 401, 5))]


@pytest.mark.parametrize("frames", [0, 300, 2000])
def test_grids_keep_to_the_budget_and_hold_the_ends_and_the_named_positions(frames):
    anchors = [(10, 0.95, 20), (4.6, 0.95, 20), (2.14025, 0.9, 7)]
    chosen = grids.choose([THETA, LEVEL, UNITS], anchors, [], frames)
    assert frames / 2 <= sum(map(grids.size, chosen)) <= max(frames, 5 * 4 * 4)
    assert set(anchors) | {(1, 0.5, 400), (31.6, 0.99, 5)} <= set(itertools.product(*chosen[0]))


def test_from_the_start_each_slider_has_all_its_stops():
    chosen = grids.choose([THETA, LEVEL, UNITS], [(10, 0.95, 20)], [], frames=2000)
    assert [list(map(len, grid)) for grid in chosen[1:]] == [[151, 1, 1], [1, 50, 1], [1, 1, 80]]


def test_a_shortened_outline_passes_within_half_a_pixel_of_every_point():
    points = np.random.default_rng(0).uniform(-50, 1800, (200, 2)).round(1)
    outline = "M{} {}L".format(*points[0]) + " ".join(map(str, points[1:].ravel())) + "Z"
    short = picture.shortened(outline)
    steps = np.array(re.findall(r"-?\d+", short), dtype=float).reshape(-1, 2)
    assert re.fullmatch(r"M[-\d ]+l[-\d ]+Z", short)
    assert np.abs(steps.cumsum(axis=0) - points).max() <= 0.5


def test_a_recording_holds_the_named_position_and_the_maximum(tmp_path):
    stops = {"at 7.77": {"theta": 7.77}}
    [described] = record([cell(tmp_path, "exponential_likelihood()", **stops)], tmp_path, 0)
    table = read_packed(tmp_path / described["settings"][0]["file"])
    for frame, theta in [(described["places"][1]["frame"], 7.77), (table["jump"]["cells"][0], 4.6)]:
        values, _, words = table["frames"][frame]
        loglik = f"{-5 * math.log(theta) - 23 / theta:.3f}".replace("-", "−")
        assert values == pytest.approx([theta])
        assert any(loglik in table["texts"][k] for k in words)


@pytest.mark.slow
def test_cells_share_a_recording_only_if_they_differ_in_nothing_but_the_start(tmp_path):
    calls = ["", "family='weibull'", "lt.datasets.pike_rats()"]
    described = record([cell(tmp_path, f"probability_line({c})") for c in calls], tmp_path, 0)
    first, second, third = ({s["file"] for s in one["settings"]} for one in described)
    assert first == second and not first & third


@pytest.mark.slow
def test_a_rebuild_records_only_what_changed_and_drops_what_is_outdated(tmp_path, capsys):
    folder = tmp_path / "explorers"
    kept, changed = cell(tmp_path, "inspection_width()"), cell(tmp_path, "more_data()")
    changed = replace(changed, number=1)
    assert len(store.recordings([kept, changed], folder, 0, workers=1)[1]) == 2
    assert "2 of 2 explorers" in capsys.readouterr().err
    assert store.recordings([kept, changed], folder, 0, workers=1)[1] == []
    changed = replace(changed, stops={"few": {"n": 10}})
    assert store.recordings([kept, changed], folder, 0, workers=1)[1] == ["more_data"]
    assert len(list(folder.iterdir())) == 2


def test_the_fingerprint_changes_with_what_the_explorer_rests_on_and_nothing_else(
    tmp_path, monkeypatch
):
    package = shutil.copytree(
        store.PACKAGE, tmp_path / "package", ignore=lambda *_: ["__pycache__"]
    )
    monkeypatch.setattr(store, "PACKAGE", package)
    cells = [cell(tmp_path, "more_data()")]

    def changes_with(file):
        before = store.fingerprint(cells, 1)
        with open(package / file, "r+b") as source:
            source.write(b"changed")
        return store.fingerprint(cells, 1) != before

    for file in ["explore/more_data.py", "explore/engine/svg.py", "models/loglikelihood.py"]:
        assert changes_with(file)
    for file in ["explore/two_groups.py", "classroom/checks/checking.py", "cli.py"]:
        assert not changes_with(file)
    others = [
        store.fingerprint([cell(tmp_path, "more_data()", few={"n": 5})], 1),
        store.fingerprint([cell(tmp_path, "more_data(3)")], 1),
        store.fingerprint(cells, 2),
    ]
    assert store.fingerprint(cells, 1) not in others
