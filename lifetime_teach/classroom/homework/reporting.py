"""After grading: the tables, the report and the uploads, and what the console says of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from . import by_hand, changes
from .course_folder import CourseFolder
from .marks import Row, marks
from .pages.report import write_report
from .results import Answered, in_figures
from .sets import HomeworkSet
from .tables import write_table
from .uploads import write_uploads

_MOST_NAMED = 10  # students after one note on the console
_PART_HEADINGS = ["student", "set", "question", "part", "mark", "out of"]
_PART_HEADINGS += ["verdict", "answer", "right answer", "mistake"]


def report(
    course: CourseFolder, sets: Sequence[HomeworkSet], table_read: bytes, was_stopped: bool
) -> Iterator[str]:
    """Write all that follows from the marks. Yields the lines to print, as it goes.

    `table_read` is by_hand.csv as it was before the grading. Later edits are not overwritten.
    """
    folder = course.folder
    full, rows = marks(course, was_stopped)
    if changed := changes.record_marks(course, rows):
        count = "1 mark has" if len(changed) == 1 else f"{len(changed)} marks have"
        yield f"{count} changed. All changes are listed in {folder / changes.FILE}"
        yield from (f"  {change}" for change in changed)
    write_table(folder / "marks.csv", _marks_table(full, rows))
    write_table(folder / "marks_by_part.csv", [_PART_HEADINGS, *_part_rows(rows)])
    write_report(course, [homework for homework in sets if homework.name in full], rows)
    yield f"The marks are in {folder / 'marks.csv'}, and the feedback in {folder / 'feedback'}"
    yield from _notes(rows)
    yield f"The report on the class is {folder / 'report.html'}"
    for name, points in full.items():
        given = {row.folder: row.marks[name] for row in rows if name in row.marks}
        yield from write_uploads(course, name, points, given)
        results = [row.results[name] for row in rows if name in row.results]
        if waiting := sum(result.unmarked for result in results):
            yield (
                f"The marks of {name} are not complete: {waiting} of its written answers have no "
                f"mark. Fill in the column 'mark' in {folder / by_hand.FILE}, and grade again."
            )
    if by_hand.table_as_saved(course) == table_read:
        by_hand.write_by_hand(course, sets)
    else:
        yield f"{folder / by_hand.FILE} was saved during the grading. Grade again to read it."


def _marks_table(full: dict[str, float], rows: list[Row]) -> list[list[str]]:
    table = [["student", *(f"{name} (of {points:g})" for name, points in full.items()), "notes"]]
    for row in rows:
        scores = [in_figures(row.marks[name]) if name in row.marks else "" for name in full]
        table.append([row.student, *scores, "; ".join(row.notes)])
    return table


def _part_rows(rows: list[Row]) -> Iterator[list[str]]:
    for row in rows:
        for name, result in row.results.items():
            for question in result.questions:
                yield from ([row.student, name, question.id, *cells] for cells in _parts(question))


def _parts(question: Answered) -> Iterator[list[str]]:
    """The rows of one question. Their marks add up to its mark."""
    if not question.parts:
        mark = "" if question.mark is None else in_figures(question.mark)
        yield ["", mark, in_figures(question.points), "", question.written, "", ""]
        return
    for part in question.parts:
        figures = [f"{round(mark, 4):g}" for mark in (question.mark_of(part), question.share)]
        yield [part.name, *figures, part.verdict, part.answer, part.right, part.mistake]
    if question.by_hand is not None:
        added = question.by_hand - (question.automatic or 0)
        yield ["", in_figures(added), "0", "changed by hand", "", "", ""]


def _notes(rows: list[Row]) -> Iterator[str]:
    """Each note of marks.csv once, so that many missing copies cannot hide another note."""
    noted = defaultdict(list)
    for row in rows:
        for note in row.notes:
            noted[note].append(row.student or "nobody's")
    for note, students in sorted(noted.items()):
        more = f" and {len(students) - _MOST_NAMED} more" if len(students) > _MOST_NAMED else ""
        yield f"  {note} ({', '.join(students[:_MOST_NAMED])}{more})"
