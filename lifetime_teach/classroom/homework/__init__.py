"""Homework with each student's own data, in nbgrader's format. See docs/homework.md."""

from .session import Homework

__all__ = ["Homework"]
