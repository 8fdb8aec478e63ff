"""For teaching: exercises that answer back, homework, and the lessons' way to a class."""
