"""Record what a release promises, in tests/release/VERSION.

    git worktree add ../released COMMIT
    python -m tools.release ../released

Everything is recorded by running the release's own code. Never record again to make a test pass.
"""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any

from . import RECORDS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.release", description=__doc__)
    parser.add_argument("checkout", type=Path, help="a folder that holds the released code")
    checkout = parser.parse_args().checkout.resolve()
    sys.path.insert(0, str(checkout))
    os.environ["PYTHONPATH"] = str(checkout)  # for the kernels that grade

    import lifetime_teach as lt

    from . import explorers, folders, interface, practice

    if not Path(lt.__file__).is_relative_to(checkout):
        sys.exit(f"{checkout} holds no lifetime_teach.")
    folder = RECORDS / lt.__version__
    folder.mkdir(exist_ok=True)
    _write(folder / "interface.json", interface.record(), depth=3)
    _write(folder / "explorers.json", explorers.record(), depth=3)
    _write(folder / "practice.json", practice.record(), depth=1)
    folders.record(folder / "folders.tar.xz")
    print("Recorded in", folder)


def _write(path: Path, record: Any, depth: int) -> None:
    path.write_text(_json(record, depth) + "\n", encoding="utf-8")


def _json(value: Any, depth: int, indent: str = "") -> str:
    """JSON with one line for whatever lies deeper than `depth`, so that it can be searched."""
    if depth == 0 or not isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    if isinstance(value, list):
        lines = [inner + _json(each, depth - 1, inner) for each in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    lines = [f'{inner}"{key}": {_json(each, depth - 1, inner)}' for key, each in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    main()
