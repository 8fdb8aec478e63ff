"""python -m tools.site DIR [--course FILE]"""

import argparse
import importlib.util
import os
import sys
from pathlib import Path

from lifetime_teach.classroom.workbook.folder import add_course_option, chosen_course

SECONDS = 15.0


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python3 start.py site",
        description="Write the course as a site that needs no Python, server or network.",
    )
    parser.add_argument("folder", metavar="DIR", type=Path, help="new, empty, or an earlier build")
    fineness = parser.add_mutually_exclusive_group()
    fineness.add_argument(
        "--seconds",
        type=float,
        default=SECONDS,
        help="processor time for each explorer; more gives finer grids (default %(default)g)",
    )
    fineness.add_argument(
        "--coarse",
        dest="seconds",
        action="store_const",
        const=0.0,
        help="a quick draft: only the sliders' ends, and the positions that the lessons name",
    )
    parser.add_argument("--workers", type=int, default=_cores(), help="default: one for each core")
    add_course_option(parser)
    args = parser.parse_args()
    if not 0 <= args.seconds < float("inf") or args.workers < 1:
        parser.error("--seconds must be zero or more, and --workers one or more.")
    if not all(map(importlib.util.find_spec, ["mathjax", "tqdm"])):
        sys.exit('The site needs its extra. Use python3 start.py site, or pip install ".[site]".')

    from .build import build
    from .folder import FolderError

    try:
        course = chosen_course(args.course)
    except ValueError as error:
        sys.exit(str(error))
    try:
        print(build(args.folder, course, args.seconds, args.workers))
    except FolderError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. The finished recordings are kept: run the command again to go on.")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


if __name__ == "__main__":
    main()
