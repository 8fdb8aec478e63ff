"""Each released kind of practice problem is still there, with the same answers for a seed."""

import pytest

from tools.release import recorded
from tools.release.practice import problem

RELEASED = recorded("practice")


@pytest.mark.parametrize(("kind", "released"), RELEASED.values(), ids=RELEASED)
def test_a_kind_keeps_its_topic_and_its_answers(kind, released):
    for seed, answers in released["answers"].items():
        drawn = problem(kind, int(seed))
        assert (drawn.kind, drawn.topic) == (kind, released["topic"])
        assert drawn.check(*answers).verdict == "right"
