"""report.html: how the class did, and which copies need a look."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...files import write_whole
from ...workbook.course import Lesson
from ...workbook.shipped import lessons, shipped_folder
from ..course_folder import CourseFolder
from ..marking import BY_PARTS
from ..marks import Row
from ..parts import Part
from ..questions import SetQuestion
from ..results import Answered, in_figures
from ..sets import HomeworkSet
from .rendering import web_page

_BARS = 10  # in the spread of marks, and one more for full marks
_MOST_MISTAKES = 12
_MOST_EXAMPLES = 4  # of the unexplained answers to one part
_NOT_HANDED_IN = "not handed in"


@dataclass(frozen=True)
class _PartSummary:
    """How the class did on one part. A question without parts counts as one."""

    question: SetQuestion
    name: str
    worth: float
    marks: list[float]
    answers: dict[str, Part]  # by student
    lessons: str

    @property
    def mean(self) -> float:
        return statistics.fmean(self.marks) if self.marks else 0

    @property
    def counts(self) -> list[int]:
        """How many answers are right, earn their marks by following, are wrong, and are blank."""
        parts = self.answers.values()
        right = sum(part.verdict == "right" for part in parts)
        following = sum(part.verdict == "follows" and part.is_earned for part in parts)
        blank = sum(part.verdict == "blank" for part in parts)
        return [right, following, len(parts) - right - following - blank, blank]

    @property
    def unexplained(self) -> list[tuple[str, Part]]:
        """The wrong answers that are no named mistake, and follow from no earlier answer."""
        wrong = [item for item in self.answers.items() if item[1].verdict in ("wrong", "unread")]
        return [(student, part) for student, part in wrong if not part.mistake]


def write_report(course: CourseFolder, sets: Sequence[HomeworkSet], rows: Sequence[Row]) -> None:
    """Write one page on all the sets that have been graded."""
    names = [homework.name for homework in sets]
    looks: dict[str, list[Row]] = defaultdict(list)  # by note
    absent: dict[str, list[Row]] = defaultdict(list)  # by set
    for row in rows:
        for note in row.notes:
            name, _, said = note.partition(": ")
            place = absent[name] if said == _NOT_HANDED_IN else looks[note]
            place.append(row)
    page = web_page(
        "report.html",
        "Homework: report on the class",
        sets=[_on_set(course, homework, rows, absent[homework.name]) for homework in sets],
        looks=[(*_set_and_note(note, names), looks[note]) for note in sorted(looks)],
        most_examples=_MOST_EXAMPLES,
    )
    write_whole(course.folder / "report.html", page)


def _set_and_note(note: str, names: list[str]) -> tuple[str, str]:
    name, _, said = note.partition(": ")
    return (name, said) if name in names else ("", note)


def _on_set(
    course: CourseFolder, homework: HomeworkSet, rows: Sequence[Row], absent: list[Row]
) -> dict[str, object]:
    name = homework.name
    marks = sorted(row.marks[name] for row in rows if name in row.marks)
    points = sum(question.points for question in homework.questions)
    results = {row.student: row.results[name] for row in rows if name in row.results}
    parts = []
    for question in homework.questions:
        answered = {
            s: q for s, one in results.items() for q in one.questions if q.id == question.id
        }
        parts += _summaries(question, answered, _lessons_of(homework, question))
    mistakes = Counter(
        (place, part.mistake)
        for place, summary in enumerate(parts)
        for part in summary.answers.values()
        if part.mistake
    )
    return {
        "name": name,
        "title": homework.title,
        "by_parts": course.rule(name) == BY_PARTS,
        "points": points,
        "marks": marks,
        "mean": statistics.fmean(marks) if marks else 0,
        "median": statistics.median(marks) if marks else 0,
        "absent": absent,
        "folders": {row.student: row.folder for row in rows},
        "bars": _spread(marks, points),
        "without_parts": len(marks) - sum(bool(result.questions) for result in results.values()),
        "unmarked": sum(result.unmarked for result in results.values()),
        "parts": parts,
        "mistakes": [(n, parts[i], said) for (i, said), n in mistakes.most_common(_MOST_MISTAKES)],
    }


def _summaries(
    question: SetQuestion, answered: dict[str, Answered], lessons: str
) -> list[_PartSummary]:
    """A copy that was not judged part by part, such as another student's, is left out."""
    judged = {student: one for student, one in answered.items() if one.parts}
    if not judged:
        marks = [one.mark for one in answered.values() if one.mark is not None]
        return [_PartSummary(question, "", question.points, marks, {}, lessons)]
    summaries = []
    names = dict.fromkeys(part.name for one in judged.values() for part in one.parts)
    for name in names:
        parts = {s: part for s, one in judged.items() for part in one.parts if part.name == name}
        marks = [judged[student].mark_of(part) for student, part in parts.items()]
        worth = question.points / len(names)
        summaries.append(_PartSummary(question, name, worth, marks, parts, lessons))
    return summaries


def _spread(marks: list[float], points: float) -> list[tuple[str, int]]:
    """The lower end of each bar, with its count. The last bar holds the full marks alone."""
    width = points / _BARS or 1
    counts = Counter(min(math.floor(round(mark / width, 6)), _BARS) for mark in marks)
    ends = [in_figures(place * width) for place in range(_BARS + 1)]
    labels = [f"{low} to under {high}" for low, high in pairwise(ends)]
    return [(label, counts[place]) for place, label in enumerate([*labels, ends[-1]])]


def _lessons_of(homework: HomeworkSet, question: SetQuestion) -> str:
    """The titles of the lessons that teach a question."""
    numbers = question.lessons
    if not numbers and homework.is_public:  # An earlier release's set does not name them.
        ours = HomeworkSet(shipped_folder() / "homework" / homework.path.name)
        numbers = next((one.lessons for one in ours.questions if one.id == question.id), [])
    titles = {int(path.name[:2]): Lesson(path) for path in lessons()}
    return "; ".join(_with_title(number, titles.get(number)) for number in numbers)


def _with_title(number: int, lesson: Lesson | None) -> str:
    title = lesson.title.lstrip("0123456789. ") if lesson else ""
    return f"Lesson {number}: {title}" if title else f"Lesson {number}"
