"""Typed formulas: reading the text, evaluating it, differentiating it and printing it.

Start at `typed.py`. The site has the same reader in JavaScript, driven by `language.py`.
"""

from .language import FormulaError
from .typed import TypedFormula, formula

__all__ = ["FormulaError", "TypedFormula", "formula"]
