"""Making a handed-in notebook fit for nbgrader, whatever an editor has done to its cells.

The result has each of the set's read-only cells exactly once, and all of the student's own code.
"""

import ast
from collections import Counter

from nbformat import NotebookNode, v4

from .cells import bound_names, expected_names, plain_code, statements
from .copies import is_locked, is_recipes_cell, is_student_cell, role, student_copy
from .sets import HomeworkSet, name_in, student_in

# A handed-in cell, and the position in the set of the cell that it came from, if any.
Traced = tuple[NotebookNode, int | None]


def restore(cells: list[NotebookNode], homework: HomeworkSet) -> tuple[NotebookNode, list[str]]:
    """The notebook to grade, and what might explain lost marks."""
    blank = student_copy(homework.notebook, homework.name, "", {})
    recipes = next(i for i, cell in enumerate(blank.cells) if is_recipes_cell(cell))
    opening, body = _split_opening(cells, blank.cells[: recipes + 1], homework)
    traced = _trace(body, blank.cells, recipes)
    counts = Counter(origin for _, origin in traced)
    is_untouched = plain_code(body) <= plain_code(blank.cells)
    repairs = ["no code was added: was the copy saved?"] if is_untouched else []
    for origin, original in list(enumerate(blank.cells))[recipes + 1 :]:
        if role(original) and counts[origin] > 1:
            repairs.append(f"{role(original)['grade_id']} is there twice, and the last run counts")
        elif is_locked(original) and not counts[origin]:
            repairs.append(f"{role(original)['grade_id']} was missing, and was put back")
            _put_back(traced, original, origin)
    cells = opening + _rebuilt(traced, blank.cells, homework)
    return v4.new_notebook(cells=cells, metadata=blank.metadata), repairs


def _split_opening(
    cells: list[NotebookNode], originals: list[NotebookNode], homework: HomeworkSet
) -> tuple[list[NotebookNode], list[NotebookNode]]:
    """The set's own opening with the copy's ID and data, and the cells that are to follow it.

    What the student has added to the opening follows it, so that it cannot upset the recipes.
    """
    code = [cell.source if cell.cell_type == "code" else "" for cell in cells]
    marks = (student_in, name_in)
    end = max(next((i + 1 for i, text in enumerate(code) if mark(text)), 0) for mark in marks)
    source = homework.notebook.cells[: len(originals)]
    data_names = {"STUDENT", *bound_names(statements(source[-1]))} - {"homework"}
    given = plain_code([*originals, *source])
    data, added = [], []
    for cell in cells[:end]:
        if not statements(cell) and all(cell.source != original.source for original in originals):
            added.append(_fresh(cell))
        for statement in statements(cell):
            if isinstance(statement, ast.Assign) and data_names & set(bound_names([statement])):
                data.append(ast.unparse(statement))
            elif ast.unparse(statement) not in given:
                added.append(v4.new_code_cell(ast.unparse(statement)))
    opening = [_fresh(cell, cell) for cell in originals]
    for cell, original in zip(opening, originals, strict=True):
        if is_student_cell(original):
            cell.source = "\n".join([original.source.rpartition("STUDENT")[0], *data]).strip()
    return opening, added + cells[end:]


def _trace(cells: list[NotebookNode], originals: list[NotebookNode], recipes: int) -> list[Traced]:
    """Knows a cell by nbgrader's ID, or else by Jupyter's, by its text, or by what it checks."""
    keys = [_keys(original) for original in originals]
    traced: list[Traced] = []
    for cell in cells:
        origin = None
        for kind, key in enumerate(_keys(cell)):
            fits = [i for i, theirs in enumerate(keys) if key and theirs[kind] == key]
            if fits := [i for i in fits if i >= recipes and (kind > 1 or role(originals[i]))]:
                unused = set(fits) - {origin for _, origin in traced}
                origin = min(unused, default=fits[-1])
                break
        traced.append((cell, origin))
    return traced


def _keys(cell: NotebookNode) -> tuple[object, ...]:
    checked = expected_names(statements(cell))
    return role(cell).get("grade_id"), cell.get("id"), cell.source.strip(), checked


def _put_back(traced: list[Traced], cell: NotebookNode, origin: int) -> None:
    """As late as it can go: after all that came before it, and any cells added there."""
    known = [(i, other) for i, (_, other) in enumerate(traced) if other is not None]
    last = max((i for i, other in known if other < origin), default=-1)
    traced.insert(next((i for i, _ in known if i > last), len(traced)), (cell, origin))


def _rebuilt(
    traced: list[Traced], originals: list[NotebookNode], homework: HomeworkSet
) -> list[NotebookNode]:
    def likeness(position: int) -> tuple[bool, ...]:
        cell, origin = traced[position]
        original = originals[origin or 0]
        (its_id, *_, its_check), (grade_id, *_, check) = _keys(cell), _keys(original)
        return its_check == check, cell.cell_type == original.cell_type, its_id == grade_id

    # Of a cell and its duplicates, the last that is like the original takes its part.
    chosen = {traced[i][1]: i for i in sorted(range(len(traced)), key=likeness)}
    rebuilt = []
    answered: set[str] = set()  # the names that are set, and have not been tested since
    for position, (cell, origin) in enumerate(traced):
        original = originals[origin] if origin is not None else v4.new_raw_cell()
        takes_part = chosen[origin] == position and not is_recipes_cell(original)
        if is_locked(original):
            given = plain_code([original, homework.notebook.cells[origin]])
            before, after = _additions(cell, given)
            rebuilt += (
                [*before, _fresh(original, original), *after] if takes_part else before + after
            )
            answered -= set(expected_names(statements(original)) if takes_part else ())
            continue
        names = set(bound_names(statements(cell)))
        is_blank = role(original).get("solution") and plain_code([cell]) == plain_code([original])
        if is_blank and names and names <= answered:
            continue  # An untouched `x = ...` would wipe out the answer given above it.
        answered |= set() if is_blank else names
        rebuilt.append(_fresh(cell, original if takes_part and role(original) else None))
    return rebuilt


def _additions(
    cell: NotebookNode, given: set[str]
) -> tuple[list[NotebookNode], list[NotebookNode]]:
    """The student's statements in a read-only cell: those before its check, and those after."""
    before: list[NotebookNode] = []
    after: list[NotebookNode] = []
    side = before
    for statement in statements(cell):
        if expected_names([statement]):
            side = after
        elif ast.unparse(statement) not in given:
            side.append(v4.new_code_cell(ast.unparse(statement)))
    return before, after


def _fresh(cell: NotebookNode, original: NotebookNode | None = None) -> NotebookNode:
    """A valid cell with the same text, and with the original's kind and part in the grading."""
    kind = (original or cell).cell_type
    maker = {"code": v4.new_code_cell, "markdown": v4.new_markdown_cell}.get(kind, v4.new_raw_cell)
    fresh = maker(cell.source)
    if kind == "markdown" and cell.get("attachments"):
        fresh.attachments = cell.attachments
    if original and role(original):
        fresh.metadata.nbgrader = dict(role(original))
    return fresh
