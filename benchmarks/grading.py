"""Grading a class: our command against nbgrader's own `autograde` and `generate_feedback`.

    python -m benchmarks.grading [--copies 25]

Both grade the same copies of set 1, in twin course folders, and must give the same marks. A third
of the copies are right, a third have a slip, and a third are blank. Each time runs from the start
of the commands to their end. Ours includes filing the inbox and writing the report.
"""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from nbgrader.api import Gradebook

from lifetime_teach.classroom.workbook.kernel import own_kernel

SET = "hw1_exponential"
PATIENT = "c.Execute.timeout = 600\n"  # A busy machine must not cost marks.


def timed(folder: Path, *commands: list[str]) -> float:
    """The seconds that the commands take."""
    start = time.perf_counter()
    for command in commands:
        subprocess.run(
            [sys.executable, "-m", *command], cwd=folder, check=True, capture_output=True
        )
    return time.perf_counter() - start


def make_class(folder: Path, students: list[str]) -> None:
    """Hand out the set in ours/, and put what the students hand in into inbox/."""
    (folder / "class.csv").write_text("\n".join(["ID", *students]), encoding="utf-8")
    homework = ["lifetime_teach", "homework", "ours", "--set", "1"]
    timed(folder, [*homework, "--class-list", "class.csv"], [*homework, "--key"])
    (folder / "ours" / "nbgrader_config.py").write_text(PATIENT, encoding="utf-8")
    (folder / "inbox").mkdir()
    for number, student in enumerate(students):
        kind = ("right", "slip", "blank")[number % 3]
        copy = folder / "ours" / ("students" if kind == "blank" else "key") / student
        text = (copy / f"{SET}.ipynb").read_text(encoding="utf-8")
        if kind == "slip":
            text = text.replace("theta_hat = s / r", "theta_hat = s / pumps.units")
        (folder / "inbox" / f"{student}.ipynb").write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--copies", type=int, default=25)
    parser.add_argument("--ours-only", action="store_true", help="leave nbgrader's commands out")
    args = parser.parse_args()
    students = [f"s{number:04}" for number in range(args.copies)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        make_class(folder, students)
        shutil.copytree(folder / "ours", folder / "theirs")
        ours = timed(folder, ["lifetime_teach", "homework", "ours", "--grade", "inbox", "--set=1"])
        print(f"{args.copies} copies on {os.cpu_count()} cores\n")
        print("| | Seconds | Seconds a copy |\n| --- | --: | --: |")
        print(f"| `lifetime-teach homework --grade` | {ours:.1f} | {ours / args.copies:.2f} |")
        if args.ours_only:
            return
        for step in ("source", "submitted"):
            shutil.copytree(folder / "ours" / step, folder / "theirs" / step)
        with own_kernel():
            timed(folder / "theirs", ["nbgrader", "generate_assignment", SET])
            steps = [["nbgrader", step, SET] for step in ("autograde", "generate_feedback")]
            theirs = timed(folder / "theirs", *steps)
        print(f"| nbgrader's two commands | {theirs:.1f} | {theirs / args.copies:.2f} |")
        with (folder / "ours" / "marks.csv").open(encoding="utf-8-sig") as file:
            marks = [float(row[1]) for row in list(csv.reader(file))[1:]]
        with Gradebook(f"sqlite:///{folder / 'theirs' / 'gradebook.db'}") as gradebook:
            assert marks == [gradebook.find_submission(SET, one).score for one in students]
        print(f"\nOurs is {theirs / ours:.1f} times as fast, and gives the same marks.")


if __name__ == "__main__":
    main()
