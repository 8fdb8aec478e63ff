"""The names under which a reader's browser stores predictions and practice problems.

A name is made from the question itself, so that a stored answer is never shown with another
question. `released.json` describes the questions of release 0.2.0, which stored only the answers.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))

# A prediction that asks the same in other words, with its options in the same order, may keep the
# stored choices. Each entry leads from the name of the new words to the name of the old ones.
REWORDED: dict[str, str] = {
    "prediction-2a2b9274": "prediction-3421f9d1",  # lesson 1
    "prediction-0bbc26b0": "prediction-08134206",  # lesson 2
    "prediction-8d5d8d0b": "prediction-6732e9e3",  # lesson 2
    "prediction-ce60bd50": "prediction-b250793c",  # lesson 3
    "prediction-5c1a3b77": "prediction-ab0d59e8",  # lesson 4
    "prediction-c2912693": "prediction-10394db8",  # lesson 4
    "prediction-64b87b30": "prediction-79ce91d3",  # lesson 5
    "prediction-18a6dd32": "prediction-11c9d65e",  # lesson 6
    "prediction-2ac8545b": "prediction-29582c57",  # lesson 7
    "prediction-f492d73e": "prediction-aa91b1e0",  # lesson 7
    "prediction-32b6d8f5": "prediction-949c482b",  # lesson 8
    "prediction-15def76b": "prediction-357a4fc5",  # lesson 9
    "prediction-4682522d": "prediction-609f989e",  # lesson 10
    "prediction-3d568e8a": "prediction-6add350c",  # lesson 10
    "prediction-ad58b8dc": "prediction-d5640114",  # lesson 10
    "prediction-17c078c3": "prediction-a3b64f07",  # lesson 12
    "prediction-3eda0304": "prediction-ff91c7b9",  # lesson 12
    "prediction-3323e1ef": "prediction-d41f3095",  # lesson 13
    "prediction-4d823f30": "prediction-bce8940a",  # lesson 14
}


def prediction_key(question: str, options: list[str]) -> str:
    key = f"prediction-{_digest([question, *options])}"
    return REWORDED.get(key, key)


def problem_key(kind: str, seed: int, right_answers: list[Any]) -> str:
    key = f"practice:{kind}:{seed}"
    digest = answers_digest(right_answers)
    is_as_released = RELEASED["problems"].get(kind, "").split()[seed : seed + 1] == [digest]
    return key if is_as_released else f"{key}:{digest}"


def answers_digest(right_answers: list[Any]) -> str:
    """Five digits of each number are used, since the last digits differ between machines."""
    values = [value for answer in right_answers for value in np.ravel(np.array(answer, object))]
    return _digest([f"{v:.5g}" if isinstance(v, float) else str(v) for v in values])


def _digest(texts: list[str]) -> str:
    return hashlib.sha256(repr(texts).encode()).hexdigest()[:8]
