"""The names that an exercise's key, a homework set or a practice problem is written with."""

from .checks import mistakes
from .checks.choice import Choice
from .checks.formula import Formula
from .checks.function import Function
from .checks.numeric import Interval, Number, Numbers
from .checks.question import Also, Mistake, Question, Working
from .checks.terms import LogLikelihood

__all__ = [
    "Also",
    "Choice",
    "Formula",
    "Function",
    "Interval",
    "LogLikelihood",
    "Mistake",
    "Number",
    "Numbers",
    "Question",
    "Working",
    "mistakes",
]
