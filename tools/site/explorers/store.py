"""Keeps each recording under a fingerprint of what it was made from, and makes the missing ones."""

import hashlib
import json
import multiprocessing
import os
import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from importlib.metadata import version
from pathlib import Path
from typing import Any

import matplotlib
from tqdm import tqdm

import lifetime_teach

from .cells import ExplorerCell, data_files
from .recording import record

PACKAGE = Path(lifetime_teach.__file__).parent
_INDEX = "index.json"  # written last, so that an interrupted recording does not count
_HOME = re.compile(r"\w+-[0-9a-f]{10}")
_NOT_DRAWING = ("classroom", "notebooks", "cli.py", "__main__.py")
_LIBRARIES = ("matplotlib", "numpy", "scipy")

Recorded = dict[tuple[Path, int], dict[str, Any]]


def recordings(
    cells: Sequence[ExplorerCell], folder: Path, seconds: float, workers: int
) -> tuple[Recorded, list[str]]:
    """The description of each cell's recording, and the explorer of each newly recorded cell."""
    groups: dict[object, list[ExplorerCell]] = defaultdict(list)
    for cell in cells:
        # A lecturer's cell is recorded alone, so that its failure costs no other.
        groups[(cell.notebook, cell.number) if cell.is_own else cell.subject].append(cell)
    homes = {folder / f"{own[0].name}-{fingerprint(own, seconds)}": own for own in groups.values()}
    # The later lessons have the slow explorers, which should not be left to one worker at the end.
    missing = {home: homes[home] for home in reversed(homes) if not (home / _INDEX).exists()}
    if missing:
        _record_all(missing, seconds, workers)
    for old in set(folder.glob("*-*")) - set(homes):
        if _HOME.fullmatch(old.name):
            shutil.rmtree(old)
    recorded = {}
    for home, own in homes.items():
        if not (home / _INDEX).exists():
            continue
        descriptions = json.loads((home / _INDEX).read_text(encoding="utf-8"))
        for cell, description in zip(own, descriptions, strict=True):
            where = {"name": cell.name, "folder": f"{folder.name}/{home.name}/"}
            recorded[cell.notebook, cell.number] = description | where
    return recorded, [cell.name for own in missing.values() for cell in own]


def fingerprint(cells: Sequence[ExplorerCell], seconds: float) -> str:
    """Changes with the cells' code and named positions, the code that draws, and the budget."""
    inputs = [[(cell.code, cell.stops) for cell in cells], seconds, [*map(version, _LIBRARIES)]]
    if cells[0].is_own:  # Two of a lecturer's cells may have the same code.
        inputs.append([cells[0].notebook.name, cells[0].number])
    digest = hashlib.sha256(json.dumps(inputs).encode())
    for path in _sources(cells):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


def _sources(cells: Sequence[ExplorerCell]) -> Iterator[Path]:
    """The recorder, the lessons' data files, and the library but for the other explorers."""
    here = Path(__file__).parent
    yield from sorted({*here.glob("*.py"), here.parent / "packing.py"} - {Path(__file__)})
    if any(cell.is_own or "data/" in cell.code for cell in cells):
        yield from data_files(cells[0].notebook.parent)
    explorers = {path.stem: path for path in (PACKAGE / "explore").glob("[!_]*.py")}
    used = {cells[0].name} & set(explorers) or set(explorers)
    while imported := _imported([explorers[name] for name in used]) & set(explorers) - used:
        used |= imported
    others = {path for name, path in explorers.items() if name not in used}
    for path in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.csv")]):
        if path not in others and path.relative_to(PACKAGE).parts[0] not in _NOT_DRAWING:
            yield path


def _imported(modules: list[Path]) -> set[str]:
    """The words in the modules' imports from their own package."""
    code = "\n".join(path.read_text(encoding="utf-8") for path in modules)
    return set(re.findall(r"\w+", " ".join(re.findall(r"(?m)^from \.(?!\.).*", code))))


def _record_all(jobs: dict[Path, list[ExplorerCell]], seconds: float, workers: int) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already use every core
    pool = ProcessPoolExecutor(
        min(workers, len(jobs)),
        multiprocessing.get_context("spawn"),
        initializer=matplotlib.use,
        initargs=("agg",),  # so that a lecturer's plt.show() opens no window
    )
    shape = "Recording {bar:24} {n} of {total} explorers, {elapsed}{postfix}"
    try:
        with tqdm(total=sum(map(len, jobs.values())), bar_format=shape) as bar:
            running = {pool.submit(_record, own, home, seconds): own for home, own in jobs.items()}
            while running:
                names = [own[0].name for own in running.values()]
                bar.set_postfix_str(", ".join(names[:workers]), refresh=False)
                # A log gets a line for each explorer, and a terminal a clock that runs.
                patience = 1 if bar.fp.isatty() else None
                for job in wait(running, patience, FIRST_COMPLETED).done:
                    if trouble := job.result():
                        bar.write(f"Warning: {trouble}", file=sys.stderr)
                    bar.n += len(running.pop(job))
                bar.refresh()
            bar.set_postfix_str("")
    finally:
        pool.shutdown(cancel_futures=True)


def _record(cells: list[ExplorerCell], home: Path, seconds: float) -> str:
    """Returns what went wrong with a lecturer's explorer, if anything did."""
    shutil.rmtree(home, ignore_errors=True)
    home.mkdir(parents=True)
    try:
        descriptions = record(cells, home, seconds)
    except Exception as error:
        lessons = ", ".join(sorted({cell.notebook.name for cell in cells}))
        if cells[0].is_own:
            shutil.rmtree(home)
            return (
                f"In {lessons}, lt.explore.{cells[0].name} could not be recorded, so the page "
                f"shows its stored output. {type(error).__name__}: {error}"
            )
        error.add_note(f"This came from recording lt.explore.{cells[0].name}, of {lessons}.")
        raise
    unfinished = home / "unfinished"
    unfinished.write_text(json.dumps(descriptions), encoding="utf-8")
    unfinished.rename(home / _INDEX)
    return ""
