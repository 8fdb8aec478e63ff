"""What came of grading one copy. It is stored beside the graded notebook."""

import json
from dataclasses import asdict, dataclass, field

from ..files import write_whole
from .course_folder import CourseFolder
from .marking import BY_QUESTIONS
from .parts import Part


@dataclass(frozen=True)
class Answered:
    """One question of a graded copy."""

    id: str
    points: float
    automatic: float | None  # None for a written answer, which a person must mark
    by_hand: float | None  # counts in place of the automatic mark
    parts: list[Part]
    is_shared: bool  # whether each part earned its own share
    errors: list[str]
    written: str = ""
    comment: str = ""

    @property
    def mark(self) -> float | None:
        """None while the answer waits for a person."""
        return self.automatic if self.by_hand is None else self.by_hand

    @property
    def share(self) -> float:
        """What one part is worth."""
        return self.points / max(len(self.parts), 1)

    @property
    def needs_code(self) -> bool:
        """Whether the feedback should show the solution's code: nothing else would explain it."""
        if not self.parts:
            return self.mark != self.points
        missed = [part for part in self.parts if part.verdict != "right"]
        return any(part.is_function or not part.solution for part in missed)

    def mark_of(self, part: Part) -> float:
        """What a part adds to the automatic mark."""
        if self.is_shared:
            return self.share * part.is_earned
        return (self.automatic or 0) / len(self.parts)


@dataclass(frozen=True)
class Result:
    """A graded copy. Release 0.2.0 stored only the first four fields."""

    copy: str  # the digest of what was handed in
    inputs: str  # the digest of all that the result depends on
    missing: list[str]  # packages that the copy could not import
    notes: list[str]
    rule: str = BY_QUESTIONS
    by_hand: str = ""
    page: str = ""  # the digest of the feedback page
    questions: list[Answered] = field(default_factory=list)

    @property
    def unmarked(self) -> int:
        """How many written answers wait for a person."""
        return sum(question.mark is None for question in self.questions)


def read_result(course: CourseFolder, student: str, name: str) -> Result | None:
    """The copy's last result, if there is one. nbgrader's own commands delete it."""
    path = course.path("autograded", student, name, ".json")
    if not path.exists():
        return None
    stored = json.loads(path.read_bytes())
    questions = [
        Answered(**question | {"parts": [Part(**part) for part in question["parts"]]})
        for question in stored.get("questions", [])
    ]
    return Result(**stored | {"questions": questions})


def results_of(course: CourseFolder, name: str) -> dict[str, Result]:
    """The last results on a set, by student."""
    paths = sorted(course.folder.glob(f"autograded/*/{name}/{name}.json"))
    results = {path.parts[-3]: read_result(course, path.parts[-3], name) for path in paths}
    return {student: result for student, result in results.items() if result}


def write_result(course: CourseFolder, student: str, name: str, result: Result) -> None:
    path = course.path("autograded", student, name, ".json")
    write_whole(path, json.dumps(asdict(result)).encode())


def in_figures(mark: float) -> str:
    """A mark as it is shown everywhere: 2, 0.5, 1.33."""
    return f"{round(mark, 2):g}"
