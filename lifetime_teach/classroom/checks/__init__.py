"""Exercises that answer back: kinds of question, usual mistakes, feedback and practice."""
