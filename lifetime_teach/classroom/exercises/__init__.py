"""The lessons' exercises, one file to a lesson, and the names that they are written with.

Exercise "2.1" is the function `exercise_1` in `lesson02.py`. It computes the right answer and the
usual wrong ones from the data, and returns a question, or one for each answer that is checked.
"""

from .. import mistakes
from ..choice import Choice
from ..function import Function
from ..numeric import Interval, Number, Numbers
from ..question import Mistake, Question

__all__ = ["Choice", "Function", "Interval", "Mistake", "Number", "Numbers", "Question", "mistakes"]
