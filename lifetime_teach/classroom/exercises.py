"""The names that an exercise's key, a homework set or a practice problem is written with."""

from . import mistakes
from .choice import Choice
from .function import Function
from .numeric import Interval, Number, Numbers
from .question import Also, Mistake, Question, Working
from .terms import LogLikelihood

__all__ = [
    "Also",
    "Choice",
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
