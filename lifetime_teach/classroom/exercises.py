"""The names that an exercise's key, a homework set or a practice problem is written with."""

from . import mistakes
from .choice import Choice
from .function import Function
from .numeric import Interval, Number, Numbers
from .question import Mistake, Question

__all__ = ["Choice", "Function", "Interval", "Mistake", "Number", "Numbers", "Question", "mistakes"]
