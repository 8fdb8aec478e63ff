"""`lifetime-teach homework`: hand out, write the key, and grade."""

import argparse
import importlib.util
import sys
from collections import defaultdict
from datetime import datetime
from pathlib import Path

from ..workbook.folder import shipped_folder
from .class_list import ClassList, read_class_list
from .collecting import collect
from .course import Course, write_table
from .handout import write_answers, write_copies
from .sets import HomeworkSet, find_sets
from .students import folder_name
from .uploads import pack_copies, write_uploads

_LIST_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("dir", metavar="DIR", type=Path, help="the folder to write to")
    who = parser.add_mutually_exclusive_group()
    who.add_argument("--student", metavar="ID", help="write the sets with this student's data")
    who.add_argument(
        "--class-list", metavar="FILE", type=Path, help="the same for each ID in a CSV or xlsx file"
    )
    parser.add_argument(
        "--grade",
        metavar="INBOX",
        nargs="?",
        const="",
        help="grade what is in the zip or folder INBOX and in DIR/submitted; write DIR/marks.csv",
    )
    parser.add_argument(
        "--due",
        metavar="TIME",
        type=_deadline,
        help='note the hand-ins from Blackboard that are later than this: "2026-02-07 23:59"',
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
    if args.grade is not None and (args.key or args.student is not None):
        raise ValueError("Give --grade without --key or --student.")
    if args.due and not args.grade:
        raise ValueError("Give --due together with --grade INBOX.")
    course, sets = Course(folder), find_sets(folder, args.set)
    if args.grade is not None:
        return _grade(course, sets, args)
    _hand_out(course, sets, args)
    return 0


def _hand_out(course: Course, sets: list[HomeworkSet], args: argparse.Namespace) -> None:
    folder, class_list = course.folder, _class_list(course, args)
    is_class = bool(class_list or course.students)
    if not class_list and args.student is not None:
        folder_name(args.student)  # Refuses a blank ID, which would get the example's data.
        class_list = ClassList({args.student.strip(): {}})
    students = list(class_list.rows if class_list else course.students.values())
    if not students:
        raise ValueError("Say whose homework it is, with --student ID or --class-list FILE.")
    top = folder / "key" if args.key else folder / "students" if is_class else folder
    places = {student: top / folder_name(student) if is_class else top for student in students}
    written = write_copies(sets, places, solved=args.key)
    if is_class and class_list:
        course.enrol(class_list)
    who = f"{len(students)} students" if len(students) > 1 else students[0]
    lines = [f"Wrote {_count(written, 'notebook')} for {who} to {top}"]
    if kept := len(sets) * len(students) - written:
        cure = "To get a fresh copy, rename the old one."
        lines.append(f"Left {_count(kept, 'notebook')} as found. {cure}")
    if args.key:
        write_answers(sets, students, top / "answers.csv")
        lines.append(f"The answers are in {top / 'answers.csv'}")
    elif class_list:
        lines += pack_copies(course, class_list, [homework.name for homework in sets])
    print(*lines, sep="\n")


def _class_list(course: Course, args: argparse.Namespace) -> ClassList | None:
    path = args.class_list
    if args.student and args.student.lower().endswith(_LIST_SUFFIXES):
        path = Path(args.student)
    if not path:
        return None
    read, notes = read_class_list(path.expanduser(), args.column, course.students, course.lists)
    ids = list(read.rows)
    notes.append(f"Read {_count(len(ids), 'ID')}, from {ids[0]} to {ids[-1]}.")
    print(*notes, sep="\n", flush=True)
    return read


def _grade(course: Course, sets: list[HomeworkSet], args: argparse.Namespace) -> int:
    if not importlib.util.find_spec("nbgrader"):
        install = f'"{sys.executable}" -m pip install nbgrader'
        raise ValueError(f"Grading needs nbgrader. Install it with\n  {install}")
    from .grading import grade

    if class_list := _class_list(course, args):
        course.enrol(class_list)
    names = [homework.name for homework in sets]
    problems = collect(Path(args.grade).expanduser(), course, names, args.due) if args.grade else 0
    submitted = any(any(course.folder.glob(f"submitted/*/{name}/*.ipynb")) for name in names)
    if not (submitted or course.hand_ins):
        raise ValueError(f"{course.folder / 'submitted'} has nothing to grade. Give --grade INBOX.")
    try:
        for student, name, worked in grade(course, sets):
            print(f"{'Graded' if worked else 'Could not grade'} {name} of {student}", flush=True)
            problems += not worked
    finally:  # After Ctrl+C too, so that no mark of a replaced copy is left standing.
        _report(course)
    if problems:
        print(f"{_count(problems, 'file')} could not be filed or graded: see the notes.")
    return 1 if problems else 0


def _report(course: Course) -> None:
    """Write the marks. The console gets the same notes as marks.csv, and no others."""
    from .marks import marks

    full, rows = marks(course)
    table = [["student", *(f"{name} (of {points:g})" for name, points in full.items()), "notes"]]
    for row in rows:
        scores = [f"{row.marks[name]:g}" if name in row.marks else "" for name in full]
        table.append([row.student, *scores, "; ".join(row.notes)])
    write_table(course.folder / "marks.csv", table)
    lines: list[str] = []
    for name, points in full.items():
        given = {row.folder: row.marks[name] for row in rows if name in row.marks}
        lines += write_uploads(course, name, points, given)
    folder = course.folder
    print(f"The marks are in {folder / 'marks.csv'}, and the feedback in {folder / 'feedback'}")
    noted = defaultdict(list)  # Each note once, so that many missing copies cannot hide another.
    for row in rows:
        for note in row.notes:
            noted[note].append(row.student or "nobody's")
    for note, students in sorted(noted.items()):
        more = f" and {len(students) - 10} more" if len(students) > 10 else ""
        print(f"  {note} ({', '.join(students[:10])}{more})")
    for line in lines:
        print(line)


def _deadline(text: str) -> datetime:
    try:
        due = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        raise argparse.ArgumentTypeError('write it as "2026-02-07 23:59"') from None
    # A day or a minute is included to its end.
    due = due if ":" in text else due.replace(hour=23, minute=59)
    return due if text.count(":") > 1 else due.replace(second=59)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
