"""The checks behind `lt.check` and `lt.practice`: the kinds of question, and their feedback.

Start at `checking.py` and `question.py`. The kinds of question are in `numeric.py`, `choice.py`,
`formula.py`, `function.py` and `terms.py`. `following.py` judges an answer from earlier ones, and
`tables.py` judges typed text in the way that the site repeats.
"""
