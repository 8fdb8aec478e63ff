"""`lifetime-teach course`: writes a course file to start from, or describes one that exists."""

import argparse
import re
from pathlib import Path

from .cells import text_of
from .course import Course, Lesson, whole_workbook
from .course_file import WHOLE, ready_courses
from .folder import chosen_course

_TEMPLATE = """\
# A course for lifetime-teach. Edit this file, and then check it with
#     lifetime-teach course {name}
# Text after a # is a comment. Paths start from the folder of this file.

title = "My course"

# The lessons, in the order in which you teach them. Delete those that you leave out.
# To add a notebook of your own, add its path, such as "pumps.ipynb". Students also get its
# keys from keys/, the folder data/ beside it, and the other files that the notebook names.
lessons = [
{lessons}
]

# Do students get the sections that are headed "Optional"?
optional = true

# May students make the solutions of the homework for themselves, in homework.ipynb?
solutions = false

# The homework: our sets by number, and your own by path. Write [] for none.
# Without this key, you get each of our sets whose lessons are all in your course.
{sets}
# homework = [1, "my_set.ipynb"]

# You are warned if a lesson builds on one that you leave out. If your students
# know that material from elsewhere, list those lessons here.
# assumed = ["01"]

# More files or folders for the students.
# files = ["notes.pdf"]

# Kinds of problem to leave out of lt.practice, the sheets and the site.
# skip_practice = ["kaplan_meier"]

# Sections to leave out, by their headings. Keep this part at the end of the file.
# [skip_sections]
# "02" = ["Percentiles"]
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        default="course.toml",
        help="default: course.toml. A file that exists is only checked, and never changed",
    )


def run(args: argparse.Namespace) -> int:
    path = Path(args.file).expanduser()
    if path.is_dir():
        path = path / "course.toml"
    if path.exists():
        print(_summary(chosen_course(path)))
    elif args.file in (WHOLE, *ready_courses()):
        print(_summary(chosen_course(args.file)))
    elif path.suffix != ".toml":
        raise ValueError(f"There is no {path}. Give a new file a name like course.toml.")
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(_template(path.name), encoding="utf-8")
        print(f"Wrote {path}. Edit it, and then run this command again to check it.")
    return 0


def _template(name: str) -> str:
    course = whole_workbook()
    lessons = []
    for lesson in _in_teaching_order(course):
        title = lesson.title.removeprefix(f"{lesson.number}. ")
        line = f'    "{lesson.number:02}",  # {title}: {course.minutes_for(lesson)} minutes'
        if earlier := [name[:2] for name in lesson.builds_on if not name.startswith("00")]:
            line += f"; builds on {', '.join(earlier)}"
        lessons.append(line)
    sets = [
        f"#     {entry.name} needs the lessons {', '.join(f'{n:02}' for n in entry.lessons)}"
        for entry in course.homework
    ]
    return _TEMPLATE.format(name=name, lessons="\n".join(lessons), sets="\n".join(sets))


def _in_teaching_order(course: Course) -> list[Lesson]:
    """The lessons as the first one's map lists them, which is not always by number."""
    listed = re.findall(r"(?m)^\| \[.*?\]\((.*?)\)", text_of(course.lessons[0].cells))
    places = {name: place for place, name in enumerate(listed)}
    return sorted(course.lessons, key=lambda lesson: places.get(lesson.name, -1))


def _summary(course: Course) -> str:
    from ..checks.practice import kinds

    lines = [course.title, ""]
    for lesson in course.lessons:
        time = course.minutes_for(lesson)
        lines.append(f"  {lesson.title}" + (f" ({time} minutes)" if time else ""))
    offered = {True: "offered", False: "not offered"}
    lines += [
        "",
        f"The stated times add up to about {course.minutes / 60:.1f} hours.",
        f"Optional sections: {offered[course.optional]}",
        f"Homework: {', '.join(entry.name for entry in course.homework) or 'none'}",
        f"Homework solutions: {offered[course.solutions]}",
        f"Kinds of practice problem: {len(kinds(course))}",
    ]
    if course.own_files:
        lines.append(f"Your files that students get: {', '.join(sorted(course.own_files))}")
    return "\n".join(lines)
