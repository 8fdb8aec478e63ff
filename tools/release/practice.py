"""Each kind of practice problem, with the right answers to a few of its seeds."""

import contextlib
import importlib
import io
from typing import Any

import numpy as np

import lifetime_teach as lt

SEEDS = (1, 2)


def problem(kind: str, seed: int) -> Any:
    with contextlib.redirect_stdout(io.StringIO()):
        return lt.practice(kind, seed)


def record() -> dict[str, dict[str, Any]]:
    # The module that lists the kinds is internal, and its place differs between releases.
    kinds = importlib.import_module(lt.practice.__module__).kinds()
    return {
        kind: {"topic": topic, "answers": {str(seed): _answers(kind, seed) for seed in SEEDS}}
        for kind, topic in kinds.items()
    }


def _answers(kind: str, seed: int) -> list[Any]:
    return [np.asarray(question.right).tolist() for question in problem(kind, seed).questions]
