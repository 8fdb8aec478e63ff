"""`lifetime-teach sheet`: a problem sheet or a mock exam, and its solutions."""

import argparse
import math
from pathlib import Path
from random import Random

from ..checks.practice import SEEDS, Problem
from ..workbook.course import Course
from ..workbook.folder import add_course_option, chosen_course
from . import choosing

_EXAM_MINUTES = 120
_MOST_PROBLEMS = 100
_ROUND_TO = 15  # minutes


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        type=Path,
        help="such as week3/sheet.html; the solutions then go to week3/sheet_solutions.html",
    )
    add_course_option(parser)
    parser.add_argument(
        "--seed", type=int, metavar="N", help="the same number gives the same variant again"
    )
    parser.add_argument(
        "--topics",
        "--lessons",
        nargs="+",
        default=[],
        metavar="TOPIC",
        help="only these lessons, topics or kinds of problem, such as: 02 03 truncation",
    )
    parser.add_argument(
        "--exam",
        action="store_true",
        help="a mock exam: it has a time limit, and no titles that give the methods away",
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument(
        "--problems",
        type=int,
        metavar="N",
        help=f"the number of problems (default: {choosing.PROBLEMS_ON_A_SHEET})",
    )
    size.add_argument(
        "--minutes", type=int, metavar="N", help=f"the length of an exam (default: {_EXAM_MINUTES})"
    )
    parser.add_argument("--title", help='default: "Problem sheet" or "Mock exam"')


def run(args: argparse.Namespace) -> int:
    from .pages import SIGNATURE, Sheet  # Only this command needs Jinja and mistune.

    if args.problems is not None and not 1 <= args.problems <= _MOST_PROBLEMS:
        raise ValueError(f"--problems must be from 1 to {_MOST_PROBLEMS}.")
    if args.minutes is not None and not (args.exam and args.minutes > 0):
        raise ValueError("Give --minutes a positive number, together with --exam.")
    questions = _html_file(args.file.expanduser())
    solutions = questions.with_stem(f"{questions.stem}_solutions")
    for path in (questions, solutions):
        if path.exists() and SIGNATURE.encode() not in path.read_bytes():
            raise ValueError(f"{path} exists, and is not one of our sheets. Choose another name.")
    course = chosen_course(args.course)
    seed = Random().randrange(SEEDS) if args.seed is None else args.seed
    problems = _problems(course, seed, args)
    title = args.title or ("Mock exam" if args.exam else "Problem sheet")
    minutes = (args.minutes or _time_for(problems)) if args.exam else None
    sheet = Sheet(course, title, seed, problems, minutes)

    pages = {questions: sheet.questions_page(), solutions: sheet.solutions_page()}
    questions.parent.mkdir(parents=True, exist_ok=True)
    for path, page in pages.items():
        path.write_text(page, encoding="utf-8")
    count = "1 problem" if len(problems) == 1 else f"{len(problems)} problems"
    print(f"Wrote {questions}: variant {seed}, with {count} and {sheet.marks} marks.")
    print(f"The solutions are in {solutions}. Open each file in a browser, and print it.")
    if minutes and _time_for(problems) < minutes - _ROUND_TO:
        print(f"These problems fill only about {_time_for(problems)} of the {minutes} minutes.")
    print("For the same problems with other numbers, give another --seed and add")
    print(f"  --topics {' '.join(problem.kind for problem in problems)}")
    return 0


def _html_file(path: Path) -> Path:
    if path.is_dir():
        raise ValueError(f"{path} is a folder. Give a file's name, such as {path / 'sheet.html'}.")
    if path.suffix.lower() in (".html", ".htm"):
        return path
    if not path.suffix:
        return path.with_suffix(".html")
    raise ValueError(
        f"A sheet is a web page, so name it {path.with_suffix('.html')}. "
        "To get a PDF, open it in a browser and print it to a file."
    )


def _problems(course: Course, seed: int, args: argparse.Namespace) -> list[Problem]:
    names = choosing.allowed_kinds(course, args.topics)
    if args.topics and set(args.topics) <= set(names) and not args.problems:
        return choosing.named_problems(args.topics, seed)
    if args.exam and not args.problems:
        problems = choosing.exam_problems(names, seed, args.minutes or _EXAM_MINUTES)
    else:
        problems = choosing.sheet_problems(names, seed, args.problems)
    return choosing.in_course_order(problems, course)


def _time_for(problems: list[Problem]) -> int:
    marks = sum(sum(choosing.marks_of(problem)) for problem in problems)
    return math.ceil(marks * choosing.MINUTES_A_MARK / _ROUND_TO) * _ROUND_TO
