"""Run attempts at the exercises in their lessons, and print the replies for reading.

python -m tools.attempts FILE.py ...

A file defines ATTEMPTS, a list of dicts: "exercise" ("2.1"), "code" (the whole answer cell),
"right" (whether it should pass) and "why" (the mistake, or the form of the right answer).
"""

import argparse
import ast
import contextlib
import io
import re
import runpy
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager
from matplotlib import pyplot

from lifetime_teach.classroom.checks.feedback import Feedback
from lifetime_teach.classroom.workbook.shipped import find_lesson

from . import stored

Attempt = dict[str, Any]

_NOT_RUN = {"explorer", "yours", "raises-exception"}


def run(source: str, names: dict[str, Any]) -> Any:
    """Run a cell, and return the value of its last line as Jupyter would."""
    body = ast.parse(TransformerManager().transform_cell(source)).body
    last = body.pop() if body and isinstance(body[-1], ast.Expr) else None
    exec(compile(ast.Module(body, []), "<cell>", "exec"), names)
    if isinstance(last, ast.Expr):
        return eval(compile(ast.Expression(last.value), "<cell>", "eval"), names)
    return None


def exercises(lesson: int) -> Iterator[tuple[str, str, str, dict[str, Any]]]:
    """Work through a lesson as one who solves every exercise.

    Before each, give its number, its blank cell, its solved cell and the notebook's variables.
    """
    path = find_lesson(str(lesson))
    cells = stored.read(path).cells
    tags = [set(cell.metadata.get("tags", [])) for cell in cells]
    last = max(place for place, own in enumerate(tags) if "answer" in own)
    names: dict[str, Any] = {"display": lambda *shown: None}
    pyplot.switch_backend("agg")
    with stored.scratch_folder(path) as folder, contextlib.chdir(folder):
        for place, cell in enumerate(cells[: last + 1]):
            source = cell.source if cell.cell_type == "code" and not _NOT_RUN & tags[place] else ""
            if "answer" in tags[place]:
                call = ast.unparse(ast.parse(source).body[-1])
                (solution,) = re.findall(r"```python\n(.*?)```", cells[place + 1].source, re.DOTALL)
                yield call.split("'")[1], source, solution + call, names
                source = f"{source}\n{solution}"
            with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
                warnings.filterwarnings("ignore", "FigureCanvasAgg is non-interactive")
                run(source, names)
            pyplot.close("all")


def reply_to(code: str, names: dict[str, Any]) -> Feedback | Exception:
    """What the cell shows. The notebook's variables are put back afterwards."""
    before = dict(names)
    try:
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            return run(code, names)
    except Exception as error:
        return error
    finally:
        names.clear()
        names.update(before)


def replies(attempts: list[Attempt]) -> Iterator[tuple[Attempt, Feedback | Exception]]:
    for lesson in sorted({int(attempt["exercise"].split(".")[0]) for attempt in attempts}):
        for exercise, _, _, names in exercises(lesson):
            for attempt in attempts:
                if attempt["exercise"] == exercise:
                    yield attempt, reply_to(attempt["code"], names)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.attempts", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    files = parser.parse_args().files
    attempts = [attempt for file in files for attempt in runpy.run_path(str(file))["ATTEMPTS"]]
    counts: Counter[str] = Counter()
    for attempt, reply in replies(attempts):
        verdict = reply.verdict if isinstance(reply, Feedback) else "an error in the cell"
        outcome = f"{'right' if attempt['right'] else 'wrong'} answer, judged {verdict}"
        counts[outcome] += 1
        print(f"{attempt['exercise']}, {outcome}: {attempt['why']}\n{reply!r}\n")
    for outcome, count in sorted(counts.items()):
        print(count, outcome)
    print(len(attempts) - counts.total(), "at exercises that do not exist")


if __name__ == "__main__":
    main()
