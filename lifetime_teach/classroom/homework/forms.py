"""Whether an answer has the form that its question asks for. Students see this as they work."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import check_choice
from ...models.formulas import FormulaError, formula
from ..checks.choice import plain_word
from ..checks.feedback import Remark
from ..checks.function import is_unwritten
from ..checks.numeric import as_numbers
from ..checks.question import is_blank

Form = str | Sequence[str]

_PROMPT = "Put your answer in place of the `...` above, then run that cell and this one."
_READY = "Whether it is right is decided when it is graded."
_FORMULA = "formula in "
_SIZES = {"number": (1, "one number"), "interval": (2, "two numbers, `(lower, upper)`")}


def on_form(name: str, answer: Any, form: Form) -> Remark:
    """The verdict "ready" if the answer has the form, and otherwise what is wrong with it."""
    if is_blank(answer) or (form == "function" and is_unwritten(answer)):
        return Remark(name, "unanswered", _PROMPT)
    if not isinstance(form, str):
        fits = plain_word(answer) in map(plain_word, form)
        wanted = "one of " + ", ".join(f'`"{word}"`' for word in form)
    elif form.startswith(_FORMULA):
        return _on_formula(name, answer, form.removeprefix(_FORMULA).replace(",", " ").split())
    elif check_choice("form", form, [*_SIZES, "function", f"{_FORMULA}SYMBOLS"]) == "function":
        fits, wanted = callable(answer), "a function"
    else:
        size, wanted = _SIZES[form]
        values = as_numbers(answer)
        fits = values is not None and values.size == size and not np.isnan(values).any()
    if fits:
        return Remark(name, "ready", _READY)
    hint = " An Estimate has `.value` and `.interval()`." if hasattr(answer, "interval") else ""
    return Remark(name, "wrong", f"`{name}` should be {wanted}.{hint}")


def _on_formula(name: str, answer: Any, symbols: list[str]) -> Remark:
    if not isinstance(answer, str):
        return Remark(name, "wrong", f"`{name}` should be a formula between quotation marks.")
    try:
        read = formula(answer, symbols)
    except FormulaError as error:
        return Remark(name, "unread", str(error))
    return Remark(name, "ready", f"It is read as `{read}`. {_READY}")
