"""How long a student waits: for the import, and for each lesson's "Run All".

python -m benchmarks.lessons [NN ...]

Lessons run in a fresh kernel, without a browser. The kernel's own start is not counted.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient

from lifetime_teach.classroom.workbook.folder import copy_workbook
from lifetime_teach.classroom.workbook.kernel import own_kernel
from lifetime_teach.classroom.workbook.shipped import find_lesson, lessons

BASELINE = "numpy, scipy.optimize, scipy.special, pandas"
REPEATS = 7


def import_time(modules: str) -> float:
    code = f"import time; t = time.perf_counter(); import {modules}; print(time.perf_counter() - t)"
    return float(subprocess.check_output([sys.executable, "-c", code]))


def run_all(lesson: Path, folder: str) -> tuple[list[float], float]:
    """The seconds that each cell takes, and the kernel's resident MB at the end."""
    notebook = nbformat.read(lesson, as_version=4)
    client = NotebookClient(notebook, extra_arguments=["--log-level=ERROR"])
    seconds = []
    with own_kernel(), client.setup_kernel(cwd=folder):
        for index, cell in enumerate(notebook.cells):
            start = time.perf_counter()
            client.execute_cell(cell, index)
            seconds.append(time.perf_counter() - start)
        return seconds, psutil.Process(client.km.provisioner.pid).memory_info().rss / 1e6


def main(names: list[str]) -> None:
    # In turns, so that a busy moment slows both alike.
    pairs = [(import_time("lifetime_teach"), import_time(BASELINE)) for _ in range(REPEATS)]
    ours, baseline = map(statistics.median, zip(*pairs, strict=True))
    print(f"import {BASELINE}: {baseline:.2f} s")
    print(f"import lifetime_teach: {ours:.2f} s, {ours / baseline:.2f} times as long\n")
    print("| Lesson | Run All (s) | Slowest cell (s) | Kernel (MB) |\n| --- | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as folder:
        copy_workbook(Path(folder))
        for lesson in [find_lesson(name) for name in names] or lessons():
            seconds, size = run_all(lesson, folder)
            row = f"| {lesson.stem} | {sum(seconds):.1f} | {max(seconds):.1f} | {size:.0f} |"
            print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
