"""The `present` command."""

import argparse
import importlib.util
import sys
from pathlib import Path

from ..workbook.folder import find_lesson
from ..workbook.kernel import check_widgets, own_kernel


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "lesson", metavar="LESSON", help="a lesson's number, such as 03, or the path of a notebook"
    )


def run(args: argparse.Namespace) -> int:
    from .screens import read_notebook

    path = _locate(args.lesson)
    read_notebook(path)
    if importlib.util.find_spec("voila") is None:
        raise ValueError(
            "Presenting needs Voilà, which is not installed. Install it with\n"
            f'  "{sys.executable}" -m pip install voila'
        )
    check_widgets()
    from .server import serve

    print(f"Presenting {path.name}. To stop, press Ctrl+C.", flush=True)
    with own_kernel():
        serve(path.resolve(), args.jupyter_options)
    return 0


def _locate(name: str) -> Path:
    path = Path(name).expanduser()
    if path.is_file():
        return path
    if path.name != name:
        raise ValueError(f"There is no file {path}. Give a notebook, or a lesson's number.")
    return find_lesson(name)
