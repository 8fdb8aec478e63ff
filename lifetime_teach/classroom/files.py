"""Writing files so that an interruption loses nothing."""

import hashlib
from pathlib import Path


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def write_new(path: Path, content: bytes) -> bool:
    """Write the file unless there is one. Returns whether it was written."""
    if path.exists() or path.is_symlink():
        return False
    write_whole(path, content)
    return True


def write_whole(path: Path, content: bytes) -> None:
    # A half-written file would pass for a student's work, and never be replaced.
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    try:
        partial.replace(path)
    except PermissionError:  # Windows locks a file that is open in Excel.
        partial.unlink()
        raise ValueError(f"{path} cannot be replaced. Close it, and run this again.") from None
