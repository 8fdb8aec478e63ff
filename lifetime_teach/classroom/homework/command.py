"""`lifetime-teach homework`: hand out, write the key, and grade."""

import argparse
import importlib.util
import sys
from collections import defaultdict
from pathlib import Path

from ..workbook import shipped_folder
from .class_list import read_class_list
from .collecting import collect
from .course import enrol, roster, write_table
from .handout import write_answers, write_copies
from .sets import HomeworkSet, find_sets
from .students import folder_name

_LIST_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("dir", metavar="DIR", type=Path, help="the folder to write to")
    who = parser.add_mutually_exclusive_group()
    who.add_argument("--student", metavar="ID", help="write the sets with this student's data")
    who.add_argument(
        "--class-list", metavar="FILE", type=Path, help="the same for each ID in a CSV or xlsx file"
    )
    who.add_argument(
        "--grade",
        metavar="INBOX",
        nargs="?",
        const="",
        help="grade the notebooks in the folder INBOX and in DIR/submitted; write DIR/marks.csv",
    )
    parser.add_argument("--column", help="the heading or number of the class list's ID column")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        help="only this set: a number, a name, or the path of your own; may be repeated",
    )
    parser.add_argument(
        "--key", action="store_true", help="write solved copies and answers to DIR/key instead"
    )


def run(args: argparse.Namespace) -> int:
    folder = args.dir.expanduser()
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Give the name of a folder.")
    if folder.resolve().is_relative_to(shipped_folder()):
        raise ValueError(f"{shipped_folder()} holds the originals. Choose a folder outside it.")
    sets = find_sets(folder, args.set)
    if args.grade is None:
        _hand_out(folder, sets, args)
        return 0
    if args.key:
        raise ValueError("Give --key or --grade, one at a time.")
    return _grade(folder, sets, args.grade)


def _hand_out(folder: Path, sets: list[HomeworkSet], args: argparse.Namespace) -> None:
    students, is_class = _students(folder, args)
    top = folder / "key" if args.key else folder / "students" if is_class else folder
    places = {student: top / folder_name(student) if is_class else top for student in students}
    written = write_copies(sets, places, solved=args.key)
    if is_class:
        enrol(folder, students)
    who = f"{len(students)} students" if len(students) > 1 else students[0]
    print(f"Wrote {_count(written, 'notebook')} for {who} to {top}")
    if kept := len(sets) * len(students) - written:
        print(f"Left {_count(kept, 'notebook')} as found. To get a fresh copy, rename the old one.")
    if args.key:
        write_answers(sets, students, top / "answers.csv")
        print(f"The answers are in {top / 'answers.csv'}")


def _students(folder: Path, args: argparse.Namespace) -> tuple[list[str], bool]:
    """The IDs, and whether they belong to a class, where each has a folder."""
    class_list = args.class_list
    if args.student and args.student.lower().endswith(_LIST_SUFFIXES):
        class_list = Path(args.student)
    if class_list:
        students, notes = read_class_list(class_list.expanduser(), args.column)
        count = _count(len(students), "ID")
        print(*notes, f"Read {count}, from {students[0]} to {students[-1]}.", sep="\n", flush=True)
        return students, True
    enrolled = roster(folder)
    if args.student is not None:
        folder_name(args.student)  # Refuses a blank ID, which would get the example's data.
        return [args.student.strip()], bool(enrolled)
    if not enrolled:
        raise ValueError("Say whose homework it is, with --student ID or --class-list FILE.")
    return list(enrolled.values()), True


def _grade(folder: Path, sets: list[HomeworkSet], inbox: str) -> int:
    if not importlib.util.find_spec("nbgrader"):
        install = f'"{sys.executable}" -m pip install nbgrader'
        raise ValueError(f"Grading needs nbgrader. Install it with\n  {install}")
    from .grading import LOG, grade
    from .marks import marks

    names = [homework.name for homework in sets]
    problems = collect(Path(inbox).expanduser(), folder, names) if inbox else []
    for problem in problems:
        print(f"Not filed: {problem}")
    if not any(any(folder.glob(f"submitted/*/{name}/*.ipynb")) for name in names):
        raise ValueError(f"{folder / 'submitted'} has nothing to grade. Give --grade INBOX.")
    for student, name, worked in grade(folder, sets):
        print(f"{'Graded' if worked else 'Could not grade'} {name} of {student}", flush=True)
        if not worked:
            problems.append(f"See {folder / LOG}")
    heading, *rows = marks(folder)
    write_table(folder / "marks.csv", [heading, *rows])
    print(f"The marks are in {folder / 'marks.csv'}, and the feedback in {folder / 'feedback'}")
    _print_notes(rows)
    if problems:
        print(f"{_count(len(problems), 'file')} could not be filed or graded: see above.")
    return 1 if problems else 0


def _print_notes(rows: list[list[str]]) -> None:
    """Each note once, so that many missing copies cannot hide one that needs a look."""
    noted = defaultdict(list)
    for student, *_, notes in rows:
        for note in filter(None, notes.split("; ")):
            noted[note].append(student)
    for note, students in sorted(noted.items()):
        more = f" and {len(students) - 10} more" if len(students) > 10 else ""
        print(f"  {note} ({', '.join(students[:10])}{more})")


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
