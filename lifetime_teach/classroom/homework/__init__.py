"""Homework with each student's own data, in nbgrader's format. See docs/homework.md.

`command` joins the steps:

- Handing out: `sets`, `questions`, `draws`, `literals`, `copies`, `proofing`, `handout`.
- Inside a copy: `session`, `forms`, `parts`, `marking`.
- Collecting: `class_list`, `platforms`, `owners`, `collecting`.
- Grading: `grading`, `restoring`, `runners`, `worker`, `syntax`, `gradebook`, `notes`, `methods`.
- Giving back: `results`, `marks`, `changes`, `by_hand`, `reporting`, `pages`, `uploads`.
"""

from .session import Homework

__all__ = ["Homework"]
