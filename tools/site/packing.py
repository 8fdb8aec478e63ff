"""Data for a page, as a script: a page opened from a file may run scripts, but may not fetch."""

import base64
import gzip
import json
from pathlib import Path
from typing import Any


def packed(data: Any) -> str:
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    content = base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
    return f'document.currentScript.packed = "{content}";\n'


def write_packed(path: Path, data: Any) -> None:
    path.write_text(packed(data), encoding="ascii")


def read_packed(path: Path) -> Any:
    content = path.read_text(encoding="ascii").split('"')[1]
    return json.loads(gzip.decompress(base64.b64decode(content)))
