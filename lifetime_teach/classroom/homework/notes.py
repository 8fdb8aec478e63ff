"""What a marker should know about one copy: why it lost marks, and whether it is the key."""

import ast
import re
from collections.abc import Iterator

from nbformat import NotebookNode

from .cells import bound_names, expected_names, plain_code, statements
from .copies import role
from .parts import parts_in
from .sets import HomeworkSet

_WORTH_A_LOOK = {
    "NotOwnCopyError": "not the student's own copy",
    "CellTimeoutError": "a cell ran out of time",
    "MemoryError": "a cell ran out of memory",
}
_VERDICTS = ("NoMarksError", "AssertionError", "KeyboardInterrupt")  # the last, after a time-out
_LONGEST_ERROR = 100  # characters
_MOST_ERRORS = 3  # that a student is told of, for one question
_FEWEST_COPIED = 3  # One or two short answers may match the key's by chance.


def opening_error(graded: list[NotebookNode]) -> str:
    """The first error in a read-only cell that is no test. It may well be this machine's fault."""
    given = [cell for cell in graded if role(cell).get("locked") and not role(cell).get("grade")]
    return next((_in_short(error) for error in _errors(given)), "")


def own_errors(cells: list[NotebookNode]) -> list[str]:
    """What a student is told of the errors in these cells. A blank answer's are left out."""
    said = []
    for error in _errors(cells):
        if error.ename == "NotOwnCopyError":
            said.append(" ".join(error.evalue.split())[: 2 * _LONGEST_ERROR])
        elif error.ename == "CellTimeoutError":
            said.append("A cell ran out of time.")
        elif error.ename not in _VERDICTS and "ellipsis" not in error.evalue:
            said.append(f"The code stopped with {_in_short(error).replace(' ', ': ', 1)}")
    return list(dict.fromkeys(said))[:_MOST_ERRORS]


def missing_packages(graded: list[NotebookNode]) -> list[str]:
    """The packages that the copy's code could not import."""
    parts = [part for cell in graded for part in parts_in(cell.get("outputs", []))]
    text = " ".join([*(error.evalue for error in _errors(graded)), *(p.message for p in parts)])
    return sorted(set(re.findall(r"No module named '(\w+)'", text)))


def troubles(graded: list[NotebookNode], repairs: list[str]) -> list[str]:
    """Every reason for lost marks, other than a wrong answer or none."""
    errors = list(_errors(graded))
    notes = sorted({_WORTH_A_LOOK[e.ename] for e in errors if e.ename in _WORTH_A_LOOK})
    lost = [i for i, cell in enumerate(graded) if role(cell).get("grade") and _has_failed(cell)]
    if not lost or _WORTH_A_LOOK["NotOwnCopyError"] in notes:
        return notes
    causes = [
        f"marks may be lost to the missing package {name} (install it, and grade again)"
        for name in missing_packages(graded)
    ]
    for position in lost:
        causes += _set_later(graded, position)
        if any(out.get("name") == "stderr" for out in graded[position].get("outputs", [])):
            causes.append(f"{role(graded[position])['grade_id']} lost its marks to a warning")
    others = [e for e in errors if e.ename not in (*_VERDICTS, *_WORTH_A_LOOK)]
    others = [e for e in others if "ellipsis" not in e.evalue]  # an answer that was left blank
    if others and not causes:
        causes.append(f"a cell stops with {_in_short(others[0])}")
    return notes + causes + repairs


def _set_later(graded: list[NotebookNode], position: int) -> list[str]:
    """A note if a failed test's answer, or a name that it needed, is set further down."""
    tests = [i for i in range(position) if role(graded[i]).get("grade")]
    errors = _errors(graded[max(tests, default=-1) + 1 : position + 1])
    needed = re.findall(r"name '(\w+)' is not defined", " ".join(e.evalue for e in errors))
    test = graded[position]
    later = [s for cell in graded[position + 1 :] for s in statements(cell)]
    later = [statement for statement in later if not _is_blank(statement)]
    names = sorted({*expected_names(statements(test)), *needed} & set(bound_names(later)))
    said = f"{role(test)['grade_id']} lost its marks, and a later cell sets {', '.join(names)}"
    return [said] if names else []


def _is_blank(statement: ast.stmt) -> bool:
    return ast.unparse(statement).endswith(("= ...", "= '...'"))


def copied_from_key(cells: list[NotebookNode], homework: HomeworkSet) -> list[str]:
    """A note if the answers have the key's markers, or if most have its very code."""
    answers = [cell for cell in homework.notebook.cells if role(cell).get("solution")]
    code = plain_code(cells)
    same = sum(bool(plain_code([cell])) and plain_code([cell]) <= code for cell in answers)
    key = "the public key" if homework.is_public else "the key"
    if same >= _FEWEST_COPIED and same > len(answers) / 2:
        return [f"{same} of the {len(answers)} answers are word for word those of {key}"]
    if any("BEGIN SOLUTION" in cell.source for cell in cells):
        return [f"an answer has the solution markers of {key}"]
    return []


def _errors(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    for cell in cells:
        yield from (out for out in cell.get("outputs", []) if out.output_type == "error")


def _has_failed(test: NotebookNode) -> bool:
    outputs = test.get("outputs", [])
    if any(out.output_type == "error" or out.get("name") == "stderr" for out in outputs):
        return True
    return not all(part.is_earned for part in parts_in(outputs))


def _in_short(error: NotebookNode) -> str:
    message = re.sub(r" \(<[^>]*>[^)]*\)$", "", error.evalue)  # IPython's name for the cell
    return " ".join(f"{error.ename} {message}".split())[:_LONGEST_ERROR]
