"""A student's feedback: each answer beside the right one, with its mark and its solution."""

from pathlib import Path

import nbformat

from ...files import write_whole
from ..course_folder import CourseFolder
from ..marking import BY_PARTS
from ..results import Result
from ..sets import HomeworkSet
from .rendering import notebook_text, web_page

# Without this, Jupyter asks for a kernel before it shows the notebook.
_KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}


def write_feedback(
    course: CourseFolder, student: str, homework: HomeworkSet, result: Result, penalty: float
) -> Path:
    """Write the web page, and give its path. Canvas needs the same as a notebook, beside it."""
    earned = sum(question.mark or 0 for question in result.questions)
    values = {
        "everywhere": _common_errors(result),
        "set_title": homework.title,
        "student": course.students.get(student, student),
        "name": course.name_of(student),
        "mark": max(0, earned - penalty),
        "points": sum(question.points for question in result.questions),
        "penalty": penalty,
        "unmarked": result.unmarked,
        "by_parts": result.rule == BY_PARTS,
        "questions": list(zip(homework.questions, result.questions, strict=True)),
    }
    page = course.path("feedback", student, homework.name, ".html")
    write_whole(page, web_page("feedback.html", f"{homework.title}: feedback", **values))
    cell = nbformat.v4.new_markdown_cell(notebook_text("feedback.html", **values))
    notebook = nbformat.writes(nbformat.v4.new_notebook(cells=[cell], metadata=_KERNEL))
    write_whole(page.with_suffix(".ipynb"), notebook.encode(errors="replace"))
    return page


def _common_errors(result: Result) -> list[str]:
    """The errors that every tested question has, such as that the copy is another student's."""
    tested = [question.errors for question in result.questions if question.errors or question.parts]
    if len(tested) < 2:
        return []
    return [error for error in tested[0] if all(error in errors for errors in tested)]
