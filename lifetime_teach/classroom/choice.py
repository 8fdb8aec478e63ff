"""Questions whose answer is one of a few words or letters."""

from typing import Any

import numpy as np

from .feedback import Remark
from .question import Question


class Choice(Question):
    """The options are the right word and the mistakes' words. Case and punctuation do not count.

    True and False stand for "yes" and "no".
    """

    def _judge(self, answer: Any) -> Remark:
        given = plain_word(answer)
        if given == plain_word(self.right):
            return self._right()
        for mistake in self.mistakes:
            if given == plain_word(mistake.answer):
                return self._wrong(mistake.message)
        # Sorted, so that the order gives nothing away.
        options = sorted(map(str, [self.right, *(mistake.answer for mistake in self.mistakes)]))
        listed = ", ".join(f'`"{option}"`' for option in options)
        return self._wrong(f"Answer with one of {listed}.")


def plain_word(answer: Any) -> str:
    """The answer without case, spaces and punctuation."""
    if isinstance(answer, bool | np.bool_):
        return "yes" if answer else "no"
    text = str(answer).casefold().strip().rstrip(".!")
    # A hyphen inside a word is spelling; one in front is a sign.
    return "-" * text.startswith("-") + "".join(c for c in text if c not in " -–_()'\"")
