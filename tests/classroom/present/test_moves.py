"""The moves that Page Down plays."""

import ast

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom.present.moves import between, plan
from lifetime_teach.classroom.present.screens import kind_of, read_notebook
from lifetime_teach.classroom.workbook.shipped import lessons

STOPS = {"far": {"theta0": 12.0}, "near": {"theta0": 6.0}}


@pytest.fixture(scope="module")
def explorer():
    return lt.explore.three_intervals()


def test_a_stop_starts_afresh_and_values_go_on_from_the_last_move(explorer):
    moves = [{"level": 0.5}, {"theta0": 8}, "far", "Jump to maximum", "Reset"]
    positions, problems = plan(explorer, moves, STOPS)
    values = [number for position in positions for number in position.values.values()]
    assert values == pytest.approx([10, 0.95, 10, 0.5, 8, 0.5, 12, 0.95, 23 / 5, 0.95, 10, 0.95])
    assert [position.label for position in positions[1:3]] == ["Level = 0.5", "θ₀ = 8"]
    assert (problems, explorer.readout["theta0"]) == ([], 10)


def test_without_moves_the_stops_are_played_in_the_order_of_their_values(explorer):
    positions, _ = plan(explorer, None, STOPS)
    assert [position.label for position in positions[1:]] == ["near", "far"]


@pytest.mark.parametrize(
    ("move", "said"),
    [
        ("nearer", 'one of "far", "near"'),
        (["far"], "A move is one of"),
        ({"theta": 3}, "controls of this explorer are theta0, level"),
        ({"level": 0.6, "theta0": 1000}, "theta0 runs from"),
        ({"theta0": "3"}, "theta0 runs from"),
    ],
)
def test_a_move_that_cannot_be_played_is_skipped_with_a_reason(explorer, move, said):
    positions, (problem,) = plan(explorer, [move, {"theta0": 8}], STOPS)
    assert said in problem
    assert [position.values for position in positions[1:]] == [{"theta0": 8, "level": 0.95}]


def test_a_handle_moves_evenly_along_its_track(explorer):
    assert between(explorer.controls["theta0"], 2, 8, 0.5) == pytest.approx(4)
    assert between(explorer.controls["level"], 0.9, 0.5, 0.26) == pytest.approx(0.8)


@pytest.mark.slow
@pytest.mark.parametrize("lesson", lessons(), ids=lambda path: path.stem)
def test_every_move_of_a_lesson_can_be_played(lesson):
    names = {}
    for cell in read_notebook(lesson).cells:
        if kind_of(cell) == "setup":
            exec(cell.source, names)
        elif kind_of(cell) == "explorer" and {"moves", "stops"} & set(cell.metadata):
            *before, last = ast.parse(cell.source).body
            exec(ast.unparse(ast.Module(before, [])), names)
            explorer = eval(ast.unparse(last), names)
            _, problems = plan(explorer, cell.metadata.get("moves"), cell.metadata.get("stops", {}))
            assert problems == []
