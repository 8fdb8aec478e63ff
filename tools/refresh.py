"""Run the lessons, store their outputs, and rebuild figures/.

python -m tools.refresh             every lesson, then figures/ (its animation needs Chromium)
python -m tools.refresh 02 03       these lessons only
python -m tools.refresh --figures   figures/ only, from the outputs that are stored
"""

import argparse
import sys
from pathlib import Path

from nbclient.exceptions import CellExecutionError

from lifetime_teach.classroom.workbook.shipped import find_lesson, lessons

from . import animation, figures, hygiene, length, stored


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python -m tools.refresh",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("lessons", nargs="*", metavar="NN", help="a lesson's number, or a path")
    parser.add_argument("--figures", action="store_true", help="rebuild figures/")
    args = parser.parse_args()
    everything = not args.lessons and not args.figures
    try:
        chosen = [
            Path(name) if Path(name).is_file() else find_lesson(name) for name in args.lessons
        ]
    except ValueError as error:
        parser.error(str(error))

    faulty = False
    for lesson in lessons() if everything else chosen:
        try:
            stored.refresh(lesson)
        except CellExecutionError as error:
            print(f"{lesson.name} is left as it was. {error}", file=sys.stderr)
            return 1
        faults = hygiene.faults(lesson)
        faulty |= bool(faults)
        main_path, optional = length.of_parts(stored.read(lesson))
        print(f"{lesson.name}: stored, {lesson.stat().st_size // 1000} kB")
        print(f"  main path: {main_path}; optional: {optional}", *faults, sep="\n  ")
    if everything or args.figures:
        figures.build()
        animation.film(figures.FOLDER)
        print("figures/: rebuilt")
    return int(faulty)


if __name__ == "__main__":
    sys.exit(main())
