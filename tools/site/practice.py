"""The bank of practice problems: a few of each kind, made by `lt.practice`."""

from dataclasses import dataclass
from urllib.parse import quote

from lifetime_teach.classroom.checks.practice import Problem, catalogue, kinds
from lifetime_teach.classroom.sheets.choosing import MINUTES_A_MARK, marks_of
from lifetime_teach.classroom.workbook.course import Course

from . import markup
from .folder import Folder
from .lessons import boxes, with_plain_options
from .packing import packed
from .pages import render
from .storage_keys import problem_key

SEEDS = range(12)


@dataclass(frozen=True)
class Kind:
    """What the pages know of a kind of problem before they load one."""

    name: str
    title: str
    topic: str
    after: int  # the place in the course of the last lesson that it needs
    long: bool
    on_paper: bool
    minutes: int
    keys: list[str]  # under which the answers to each seed's problem are stored


def write_problems(course: Course, folder: Folder) -> list[Kind]:
    """Write one file for each kind of problem that the course has."""
    places = {lesson.number: place for place, lesson in enumerate(course.lessons)}
    written = []
    for name, topic in kinds(course).items():
        problems = [Problem(name, seed) for seed in SEEDS]
        folder.write(f"practice/{name}.js", packed([_as_html(problem) for problem in problems]))
        traits = catalogue()[name][1]
        kind = Kind(
            name=name,
            title=traits.title,
            topic=topic.replace("_", " ").capitalize(),
            after=max(places.get(number, 0) for number in [traits.lesson, *traits.needs]),
            long=traits.long,
            on_paper=traits.on_paper,
            minutes=MINUTES_A_MARK * sum(marks_of(problems[0])),
            keys=[_key(problem) for problem in problems],
        )
        written.append(kind)
    return sorted(written, key=lambda kind: kind.after)


def _key(problem: Problem) -> str:
    right_answers = [question.right for question in problem.questions]
    return problem_key(problem.kind, problem.seed, right_answers)


def _as_html(problem: Problem) -> str:
    svg = problem.figure
    figure = svg and "data:image/svg+xml," + quote(svg, safe=" =:/,;()")
    asked = boxes(problem.questions)
    content = render("problem", p=problem, key=_key(problem), figure=figure, boxes=asked)
    return str(markup.finished(with_plain_options(content, asked), markup.github_anchor))
