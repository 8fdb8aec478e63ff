"""The web pages that grading writes: each student's feedback, and the report on the class."""
