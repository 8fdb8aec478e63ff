"""The `present` command."""

import argparse
import importlib.util
import sys
from pathlib import Path

from ..workbook.folder import chosen_course
from ..workbook.kernel import check_widgets, own_kernel


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "lesson",
        metavar="LESSON",
        help="a lesson of the course, such as 03 or pumps, or the path of a notebook",
    )


def run(args: argparse.Namespace) -> int:
    # nbformat takes a second to import, and the other commands do not need it.
    from nbformat import NotebookNode, from_dict

    from .screens import NOTHING_TO_PRESENT, read_notebook, select
    from .second_questions import with_second_questions

    course = chosen_course(args.course)
    is_file = _is_file(args.lesson)
    path = Path(args.lesson).expanduser() if is_file else course.find(args.lesson).path

    def read() -> NotebookNode:
        notebook = read_notebook(path)
        if not is_file:
            notebook = from_dict(course.notebook(course.find(args.lesson)))
        notebook.cells = with_second_questions(notebook.cells, path.name)
        return notebook

    selection = select(read().cells)
    if not selection.screens:
        raise ValueError(f"{path.name} {NOTHING_TO_PRESENT}")
    if importlib.util.find_spec("voila") is None:
        raise ValueError(
            "Presenting needs Voilà, which is not installed. Install it with\n"
            f'  "{sys.executable}" -m pip install voila'
        )
    check_widgets()
    from .server import serve

    if selection.left_out and (is_file or course.find(args.lesson).is_own):
        print(
            "Only cells with a tag for the hall or with a Slide Type are shown. "
            f"That leaves out {selection.left_out} of this notebook's cells."
        )
    print(f"Presenting {path.name}. To stop, press Ctrl+C.", flush=True)
    with own_kernel():
        serve(path.resolve(), read, args.jupyter_options)
    return 0


def _is_file(name: str) -> bool:
    """Whether the name is the path of a file, and not the name of a lesson."""
    path = Path(name).expanduser()
    if not path.is_file() and path.name != name:
        raise ValueError(f"There is no file {path}. Give a notebook, or a lesson's number.")
    return path.is_file()
