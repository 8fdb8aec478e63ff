"""The form of a prediction, which the lessons keep and the site reads."""

import pytest

from tools import predictions

QUESTION = """\
### A coin

It is fair.

**Predict.** After five heads, which is likelier?

- **A.** Tails
- **B.** Neither

**Move.** Toss it."""
ANSWER = """\
<details><summary><b>What you saw</b></summary>

- **A.** It seems to be due.
- **B. Right.** A coin has no memory.

Half were heads.

</details>"""


def test_a_prediction_is_read_into_its_parts():
    assert predictions.read(QUESTION, ANSWER) == predictions.Prediction(
        before="### A coin\n\nIt is fair.",
        question="After five heads, which is likelier?",
        options=[
            predictions.Option("A", "Tails", "It seems to be due.", right=False),
            predictions.Option("B", "Neither", "A coin has no memory.", right=True),
        ],
        move="Toss it.",
        seen="Half were heads.",
    )


@pytest.mark.parametrize(
    ("question", "answer", "fault"),
    [
        (QUESTION.replace("**Move.** ", ""), ANSWER, "a prediction needs a heading"),
        (QUESTION, ANSWER + "\n\nSo it is B.", "must be one fold"),
        (QUESTION.replace("- **B.** Neither\n", ""), ANSWER, "two to four options"),
        (QUESTION.replace("**B.**", "**C.**"), ANSWER, "two to four options"),
        (QUESTION.replace("Neither", "Neither\n- **C.** Heads"), ANSWER, "one line for each"),
        (QUESTION.replace("**B.**", "**B. Right.**"), ANSWER, "only inside the fold"),
        (QUESTION, ANSWER.replace(" Right.", ""), "exactly one"),
        (QUESTION, ANSWER.replace("**A.**", "**A. Right.**"), "exactly one"),
    ],
)
def test_a_malformed_prediction_is_refused(question, answer, fault):
    with pytest.raises(ValueError, match=fault):
        predictions.read(question, answer)
