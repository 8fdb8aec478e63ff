"""`lifetime-teach homework`: hand out, write the key, and grade."""

import argparse
import importlib.util
import sys
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from ..workbook.course_file import WHOLE, ready_courses
from ..workbook.folder import add_course_option, chosen_course
from ..workbook.shipped import shipped_folder
from .class_list import ClassList, read_class_list
from .collecting import collect
from .course_folder import CourseFolder
from .handout import state_old_rule, write_answers, write_copies
from .marking import BY_PARTS, BY_QUESTIONS
from .sets import HomeworkSet, find_sets, renew_set
from .students import folder_name
from .uploads import pack_copies

_LIST_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")
_INTERRUPTED = 130  # the exit status that shells give to Ctrl+C
_OLD_RULE = (
    "This course keeps the rule of an earlier release: a question earns its marks only if all its "
    "parts are right. To let each part earn its share, add --marking parts: you are then told "
    "whose marks change. To keep the rule and see this no more, add --marking questions."
)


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
    parser.add_argument(
        "--marking",
        choices=[BY_PARTS, BY_QUESTIONS],
        help="from now on, give marks for each right part, or only for wholly right questions",
    )
    add_course_option(parser)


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
    course = CourseFolder(folder)
    offered = _offered_sets(course, args)
    if args.marking:
        _choose_rule(course, find_sets(folder, args.set, offered), args)
    sets = find_sets(folder, args.set, offered)
    status = 0
    if args.grade is not None:
        status = _grade(course, sets, args)
    elif args.student is not None or args.class_list or args.key or not args.marking:
        _hand_out(course, sets, args)
    elif _has_copies(course, sets):  # The new rule alone was asked for.
        status = _grade(course, sets, args)
    if not all(course.is_rule_chosen(homework.name) for homework in sets):
        print(_OLD_RULE)
    return status


def _offered_sets(course: CourseFolder, args: argparse.Namespace) -> list[Path] | None:
    """The sets of the course file, if there is one. A class's folder remembers that file."""
    if args.course:
        plan = chosen_course(args.course)
        is_word = args.course in (WHOLE, *ready_courses())
        course.course_file = (
            args.course if is_word else str(Path(args.course).expanduser().resolve())
        )
    else:
        try:
            plan = chosen_course(course.course_file, warn=False)
        except ValueError as error:
            if not course.course_file:
                raise
            trouble = f"{course.folder} remembers a course file that cannot be read.\n{error}"
            if args.grade is None:
                raise ValueError(f"{trouble}\nGive --course FILE, or --course all.") from None
            # The folder may have been sent to an assistant, who does not have that file.
            print(f"{trouble}\nOur sets and those in {course.folder / 'source'} are graded.")
            return None
    if args.key and not plan.solutions and not (args.class_list or course.students):
        raise ValueError(
            f"The course {plan.title!r} does not offer the solutions of its homework. You get them "
            "with your feedback, when your copy has been graded."
        )
    return None if plan.is_whole else [entry.path for entry in plan.homework]


def _choose_rule(course: CourseFolder, sets: list[HomeworkSet], args: argparse.Namespace) -> None:
    names = [homework.name for homework in sets]
    course.choose_rule(args.marking, names if args.set else None)
    print(
        f"From now on, {', '.join(names) if args.set else 'every set'} is marked by {args.marking}."
    )
    for name in names if args.marking == BY_PARTS else []:
        if renew_set(course.folder, name):
            print(f"source/{name} is now this release's set, with the same data and questions.")


def _hand_out(course: CourseFolder, sets: list[HomeworkSet], args: argparse.Namespace) -> None:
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
    for homework in sets:
        if course.rule(homework.name) == BY_QUESTIONS:
            state_old_rule(homework)
    written = write_copies(sets, places, solved=args.key)
    if is_class and class_list:
        course.enrol(class_list)
    elif is_class:
        course.save()
    who = f"{len(students)} students" if len(students) > 1 else students[0]
    lines = [f"Wrote {_count(written, 'notebook')} for {who} to {top}"]
    if kept := len(sets) * len(students) - written:
        advice = "To get a fresh copy, rename the old one."
        lines.append(f"Left {_count(kept, 'notebook')} as found. {advice}")
    if args.key:
        write_answers(sets, students, top / "answers.csv")
        lines.append(f"The answers are in {top / 'answers.csv'}")
    elif class_list:
        lines += pack_copies(course, class_list, [homework.name for homework in sets])
    print(*lines, sep="\n")


def _class_list(course: CourseFolder, args: argparse.Namespace) -> ClassList | None:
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


def _grade(course: CourseFolder, sets: list[HomeworkSet], args: argparse.Namespace) -> int:
    if not importlib.util.find_spec("nbgrader"):
        install = f'"{sys.executable}" -m pip install nbgrader'
        raise ValueError(f"Grading needs nbgrader. Install it with\n  {install}")
    from . import by_hand, changes, grading, marks, reporting

    if class_list := _class_list(course, args):
        course.enrol(class_list)
    if (course.folder / "gradebook.db").exists() and not course.given:
        changes.record_marks(course, marks.marks(course)[1])  # An earlier release gave them.
    names = [homework.name for homework in sets]
    table, installed = by_hand.table_as_saved(course), _installed_sets(course)
    marked = by_hand.read_by_hand(course, installed) - set(names)
    sets = sets + [homework for homework in installed if homework.name in marked]
    problems = collect(Path(args.grade).expanduser(), course, names, args.due) if args.grade else 0
    if not (_has_copies(course, sets) or course.hand_ins):
        raise ValueError(f"{course.folder / 'submitted'} has nothing to grade. Give --grade INBOX.")
    was_stopped = False
    try:
        for done in grading.grade(course, sets):
            outcome = "Graded" if done.is_graded else "Could not grade"
            count = f"{done.number} of {done.total}"
            print(f"{outcome} {done.name} of {done.student} ({count})", flush=True)
            problems += not done.is_graded
    except KeyboardInterrupt:
        was_stopped = True
    finally:  # After Ctrl+C too, so that no mark of a replaced copy is left standing.
        for line in reporting.report(course, _installed_sets(course), table, was_stopped):
            print(line)
    if was_stopped:
        print("Stopped. What was graded is kept. Run the same command again to grade the rest.")
        return _INTERRUPTED
    if problems:
        print(f"{_count(problems, 'file')} could not be filed or graded: see the notes.")
    return 1 if problems else 0


def _has_copies(course: CourseFolder, sets: list[HomeworkSet]) -> bool:
    return any(any(course.folder.glob(f"submitted/*/{one.name}/*.ipynb")) for one in sets)


def _installed_sets(course: CourseFolder) -> list[HomeworkSet]:
    """The sets that have been graded in this course, whichever are graded now."""
    graded = {path.name for path in course.folder.glob("autograded/*/*")}
    sets = []
    for path in sorted(course.folder.glob("source/*/*.ipynb")):
        if path.stem in graded:
            with suppress(ValueError):  # It is an nbgrader assignment of another kind.
                sets.append(HomeworkSet(path))
    return sets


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
