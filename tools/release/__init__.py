"""The records of what each release promises, and the code that makes them."""

import json
from pathlib import Path
from typing import Any

RECORDS = Path(__file__).resolve().parents[2] / "tests" / "release"
RELEASES = ["0.1.0", "0.2.0"]


def recorded(name: str, part: str | None = None) -> dict[str, tuple[str, Any]]:
    """The entries of the record `name` in every release, or of one `part` of that record.

    Each is a pair of the entry's name and its content, under a label such as "0.1.0 Fit".
    """
    entries = {}
    for release in RELEASES:
        path = RECORDS / release / f"{name}.json"
        if path.exists():
            record = json.loads(path.read_bytes())
            for key, content in (record[part] if part else record).items():
                entries[f"{release} {key}"] = key, content
    return entries
