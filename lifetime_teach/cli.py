"""The `lifetime-teach` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from .classroom.present import command as present
from .classroom.sheets import command as sheet
from .classroom.workbook import course_command
from .classroom.workbook import folder as workbook
from .classroom.workbook.kernel import check_widgets
from .version import __version__

_UPDATE = "get the newer lessons; one that you have edited is kept as NAME_mine.ipynb"
_SITE = (
    "lifetime-teach: The site is written from a clone of the repository, because its tools are "
    "not installed with the package. In the clone, run: python3 start.py site DIR --course FILE"
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows console may lack a letter of a student's name. It is then shown as \u0141.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # A notebook may pass a student's ID as a number.
    words = [str(word) for word in (sys.argv[1:] if argv is None else argv)]
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "open")
    if words[0] == "site":
        print(_SITE, file=sys.stderr)
        return 1
    parser = _parser(words[0])
    args, unknown = parser.parse_known_args(words)
    if unknown and args.command not in ("open", "present"):
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    args.jupyter_options = unknown
    try:
        return args.run(args)
    except (ValueError, OSError) as error:
        print(f"lifetime-teach: {error}", file=sys.stderr)
        return 1


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lifetime-teach",
        description="A workbook on parametric lifetime inference. With no command, it opens.",
        epilog="For a command's own options: lifetime-teach COMMAND --help. Jupyter's options, "
        "such as --port 8890, --no-browser and --allow-root, pass through.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def add(name: str, summary: str, epilog: str | None = None) -> argparse.ArgumentParser:
        # Without allow_abbrev=False, an option of Jupyter's could be taken for one of ours.
        return commands.add_parser(
            name, help=summary, description=summary, epilog=epilog, allow_abbrev=False
        )

    command = add(
        "open",
        "copy the lessons to a working folder (--dir DIR) and open JupyterLab on the first",
        "Other options go to JupyterLab: --port 8890, --no-browser, --allow-root, ...",
    )
    command.add_argument(
        "--dir", type=Path, help=f"the working folder (default: ./{workbook.FOLDER_NAME})"
    )
    command.add_argument("--update", action="store_true", help=_UPDATE)
    workbook.add_course_option(command)
    command.set_defaults(run=_open)

    command = add("copy", "only copy the lessons; your work is never overwritten")
    command.add_argument("dir", metavar="DIR", type=Path, help="the folder to copy to")
    command.add_argument("--update", action="store_true", help=_UPDATE)
    workbook.add_course_option(command)
    command.set_defaults(run=_copy)

    command = add("course", "write a course file to start from, or check one that exists")
    course_command.add_arguments(command)
    command.set_defaults(run=course_command.run)

    command = add("sheet", "write a problem sheet or a mock exam to print, and its solutions")
    sheet.add_arguments(command)
    command.set_defaults(run=sheet.run)

    command = add(
        "present",
        "show a lesson's explorers in the lecture hall, one to a screen",
        "Other options go to Voilà: --port 8870, --no-browser, ...",
    )
    present.add_arguments(command)
    workbook.add_course_option(command)
    command.set_defaults(run=present.run)

    command = add("homework", "write the homework sets, each student's with their own data")
    if chosen == "homework":  # It imports nbformat, which can take seconds.
        from .classroom.homework import command as homework

        homework.add_arguments(command)
        command.set_defaults(run=homework.run)
    return parser


def _copy(args: argparse.Namespace) -> int:
    print(_copy_course(args.dir, args))
    return 0


def _copy_course(folder: Path, args: argparse.Namespace) -> workbook.Copy:
    # Without the option it is the destination's course that counts, not the current folder's.
    course = None if args.course is None else workbook.chosen_course(args.course)
    return workbook.copy_workbook(folder, args.update, course)


def _open(args: argparse.Namespace) -> int:
    from .classroom.workbook import lab

    check_widgets()
    folder = args.dir or workbook.default_folder(Path.cwd())
    copy = _copy_course(folder, args)
    print(copy, flush=True)
    lab.serve(copy.folder, args.jupyter_options)
    return 0
