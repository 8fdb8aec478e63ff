"""Questions whose answer is one of a few words or letters."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...models.formulas.language import replaced
from .feedback import Remark
from .following import Follows
from .question import PROMPT, Also, Mistake, Question, sentences
from .tables import Table, chosen_row

# They leave words with single spaces between them, and a comma for every break in the sentence.
_TIDYING = [
    ["[−–—]", "-"],
    ["[\t\u00a0]", " "],
    [r"(^| )-([^ -])", " minus $2"],
    [r"∞|\binf\b", " infinity"],
    [r"\bnegative\b", "minus"],
    [r"(\bwo|\bca)?n['’]t\b|\bcannot\b", " not"],
    [r"\.([^0-9]|$)", " , $1"],
    ["[,;:!?\n]| -+ | \\(", " , "],
    ["[-_()'\"‘’“”`$*{}\\[\\]\\\\]", " "],
    [" +", " "],
    ["^[ ,]+|[ ,]+$", ""],
]
_FILLERS = (
    "the plan option answer family distribution model method interval estimate figure profile "
    "i would choose think it s is best better only clearly probably far much "
    "rises runs goes to towards toward data they are do does will can be [0-9]+%"
)
_BEFORE_A_REASON = ",|because|since|as|so|but|by|which|it|they|we|there|the|this|of"
_AFTER_A_REASON = "so|hence|therefore"
_ALIASES = {
    "yes": ["y", "true", "yep"],
    "no": ["n", "false", "nope"],
    "A": ["first"],
    "B": ["second"],
    "C": ["third"],
}


class Choice(Question):
    """The options are the right word and the mistakes' words. Case and punctuation do not count.

    True and False stand for "yes" and "no". An option may come with a few words round it, as in
    "Plan B", and with a reason. `aliases` gives other names for an option. Each word of
    `claim`, such as "helps", means "yes", and after "not" it means "no".

    >>> Choice("plan", "B", Mistake("A", "It has fewer failures.")).judge("Plan A").message
    'It has fewer failures.'
    """

    def __init__(
        self,
        name: str,
        right: Any,
        *mistakes: Mistake | Also,
        aliases: Mapping[str, Sequence[str]] | None = None,
        claim: str = "",
        follows: Follows = None,
        why: str = "",
    ) -> None:
        super().__init__(name, right, *mistakes, follows=follows, why=why)
        denials = [f"{no} {word}" for no in ("not", "not be", "fail to") for word in claim.split()]
        claims = {"yes": claim.split(), "no": denials}
        self.aliases = (_ALIASES, claims, aliases or {})

    def table(self) -> Table:
        return self._table | {"follows": self._rule_table()}

    @cached_property
    def _table(self) -> Table:
        verdicts = [(self.right, "right", self.why)]
        verdicts += [(one.answer, "right", sentences(one.message, self.why)) for one in self.also]
        verdicts += [(one.answer, "wrong", one.message) for one in self.mistakes]
        spellings = [self._spellings(option) for option, _, _ in verdicts]
        used = " ".join(self._options()).lower().split()
        filler = "(?:{})".format("|".join(word for word in _FILLERS.split() if word not in used))
        bare, with_reason, concluded = [], [], []
        for own, (option, verdict, message) in zip(spellings, verdicts, strict=True):
            said = {"option": _as_text(option), "verdict": verdict, "message": message}
            others = "|".join(other for other in spellings if other != own) or "$^"
            # "A, B" and "A, or perhaps B" name two options, where "A, since B ..." gives a reason.
            joining = f"(?:{filler}|,|and|but|also|too|maybe|perhaps)"
            hedge = f"(?: ,)* or |(?: {joining})* (?:{others})(?: {joining})*(?: ,|$)"
            chosen = f"^(?:{filler} )*{own}(?!{hedge})"
            # "A has fewer failures, B is best" begins with A, but does not choose it.
            described = f" (?:gives|has|with)(?!.* (?:{others})(?: |$)) "
            reason = f"(?: {filler})*(?:$| (?:{_BEFORE_A_REASON}) )"
            bare.append({"pattern": f"^{own}$", **said})
            with_reason.append({"pattern": f"{chosen}(?:{reason}|{described})", **said})
            ending = f" (?:{_AFTER_A_REASON})(?: ,| {filler})* {own}(?: {filler})*$"
            concluded.append({"pattern": ending, **said})
        last = {"pattern": "", "verdict": "wrong", "message": self._how_to_answer()}
        return {
            "kind": "choice",
            "options": self._options(),
            "replace": _TIDYING,
            "blank": PROMPT,
            "rows": [*bare, *concluded, *with_reason, last],
        }

    def _judge(self, answer: Any, strict: bool) -> Remark:
        if strict:
            for option in (Also(self.right), *self.also):
                if plain_word(answer) == plain_word(option.answer):
                    return self._right(option.message)
        row = chosen_row(self._table, _as_text(answer))
        if row["verdict"] == "right" and not strict:
            return Remark(self.name, "right", row["message"])
        if row["verdict"] == "wrong" and "option" in row:
            return self._wrong(row["message"], mistake=row["message"])
        return self._wrong(self._how_to_answer())

    def _taken(self, answer: Any, strict: bool) -> Any:
        """The option as the key writes it, or True or False."""
        if isinstance(answer, bool | np.bool_) and isinstance(self.right, bool | np.bool_):
            return bool(answer)
        options = [self.right, *(one.answer for one in self.also)]
        options += [one.answer for one in self.mistakes]
        return next((one for one in options if self._equals(answer, one, strict)), None)

    def _equals(self, answer: Any, value: Any, strict: bool) -> bool:
        if not strict:
            answer = chosen_row(self._table, _as_text(answer)).get("option", answer)
        return plain_word(answer) == plain_word(value)

    def _is_attempt(self, value: Any, remark: Remark) -> bool:
        return False  # A wrong option may always be a guess.

    def _options(self) -> list[str]:
        # Sorted, so that the order gives nothing away.
        return sorted(map(str, [self.right, *(mistake.answer for mistake in self.mistakes)]))

    def _how_to_answer(self) -> str:
        return "Answer with one of {}.".format(", ".join(f'`"{o}"`' for o in self._options()))

    def _spellings(self, option: Any) -> str:
        """A pattern for the option or an alias, with or without spaces between its letters."""
        own = _as_text(option)
        names = [own, *(name for known in self.aliases for name in known.get(own, []))]
        names += [name.removeprefix("a ") for name in names if name.startswith("a ")]
        letters = [re.sub("[ ,]", "", replaced(name.lower(), _TIDYING)) for name in names]
        return "(?:{})".format("|".join("[ ,]*".join(map(re.escape, word)) for word in letters))


def plain_word(answer: Any) -> str:
    """The answer without case, spaces and punctuation."""
    if isinstance(answer, bool | np.bool_):
        return _as_text(answer)
    text = str(answer).casefold().strip().rstrip(".!")
    # A hyphen inside a word is spelling; one in front is a sign.
    return "-" * text.startswith("-") + "".join(c for c in text if c not in " -–_()'\"")


def _as_text(answer: Any) -> str:
    if isinstance(answer, bool | np.bool_):
        return "yes" if answer else "no"
    if isinstance(answer, tuple | list):
        return ", ".join(map(_as_text, answer))
    return str(answer)
