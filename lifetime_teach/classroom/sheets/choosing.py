"""Which problems go on a sheet, and their marks."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from ..checks.practice import SEEDS, Problem, catalogue, kinds, kinds_on
from ..exercises import Choice, Formula, Interval, Numbers
from ..workbook.course import Course

PROBLEMS_ON_A_SHEET = 6
MINUTES_A_MARK = 2  # an assumption, not a timing

# For a problem that declares no marks, by the class of each question. Any other question earns 2.
_MARKS_FOR = {Choice: 1, Numbers: 3, Interval: 3, Formula: 3}
_MARKS_FOR_A_NUMBER = 2
_LEAST_MARKS = 3  # A problem that asks for one number still needs several steps.
_SHARE_OF_LONG = 2 / 3  # the most of an exam's marks that go to problems in several parts


def marks_of(problem: Problem) -> tuple[int, ...]:
    """The marks for each answer, or for each lettered part."""
    if problem.marks:
        return problem.marks
    if len(problem.questions) == 1:
        return (_LEAST_MARKS,)
    return tuple(
        _MARKS_FOR.get(type(question), _MARKS_FOR_A_NUMBER) for question in problem.questions
    )


def allowed_kinds(course: Course, topics: Sequence[str]) -> list[str]:
    """The course's kinds that can be worked on paper: all of them, or those on the topics."""
    known = catalogue()
    allowed = [name for name in kinds(course) if known[name][1].on_paper]
    if not allowed:
        raise ValueError(
            "The lessons of this course have no practice problems for a sheet. "
            "Add a lesson that has some, such as 02."
        )
    chosen = []
    for topic in topics:
        on_topic = [name for name in kinds_on(topic, course) if name in allowed]
        if not on_topic:
            numbers = dict.fromkeys(f"{known[name][1].lesson:02}" for name in allowed)
            raise ValueError(
                f"This course has no problem on {topic!r} that can be worked on paper. "
                f"It has problems on the lessons {', '.join(numbers)}."
            )
        chosen += on_topic
    return list(dict.fromkeys(chosen)) or allowed


def named_problems(names: Sequence[str], seed: int) -> list[Problem]:
    """One problem for each name of a kind, in this order."""
    draw = Random(f"sheet {seed}")
    return [Problem(name, draw.randrange(SEEDS)) for name in names]


def sheet_problems(names: list[str], seed: int, count: int | None) -> list[Problem]:
    """Problems of these kinds. A kind comes twice only if `count` needs that."""
    count = count or min(PROBLEMS_ON_A_SHEET, len(names))
    return list(islice(_spread(names, Random(f"sheet {seed}")), count))


def exam_problems(names: list[str], seed: int, minutes: int) -> list[Problem]:
    """Problems of different kinds that fill the time: first long ones, and then short ones."""
    draw = Random(f"exam {seed}")
    known = catalogue()
    long = [name for name in names if known[name][1].long]
    short = [name for name in names if name not in long]
    total = minutes / MINUTES_A_MARK
    problems: list[Problem] = []
    marks = 0
    for group, limit in ((long, total * _SHARE_OF_LONG if short else total), (short, total)):
        for problem in islice(_spread(group, draw), len(group)):
            worth = sum(marks_of(problem))
            if marks + worth <= limit:
                problems.append(problem)
                marks += worth
    if not problems:
        raise ValueError(f"No problem can be worked in {minutes} minutes. Allow more time.")
    return problems


def in_course_order(problems: list[Problem], course: Course) -> list[Problem]:
    places = {lesson.number: place for place, lesson in enumerate(course.lessons)}
    names = list(catalogue())

    def place(problem: Problem) -> tuple[int, int]:
        return places.get(problem.lesson, len(places)), names.index(problem.kind)

    return sorted(problems, key=place)


def _spread(names: list[str], draw: Random) -> Iterator[Problem]:
    """Problems without end, each of the kind, and then the lesson, that has had the fewest."""
    lesson_of = {name: maker.lesson for name, (_, maker) in catalogue().items()}
    shuffled = draw.sample(names, len(names))
    by_kind: Counter[str] = Counter()
    by_lesson: Counter[int] = Counter()
    while True:
        name = min(shuffled, key=lambda one: (by_kind[one], by_lesson[lesson_of[one]]))
        by_kind[name] += 1
        by_lesson[lesson_of[name]] += 1
        yield Problem(name, draw.randrange(SEEDS))
