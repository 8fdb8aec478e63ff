"""The folder that a site is written to. Files that someone else put there are left alone."""

import json
from pathlib import Path

LISTING = ".site-files.json"
# What a host such as GitHub Pages keeps beside a site.
_HOST_FILES = {".git", ".nojekyll", ".DS_Store", "CNAME"}


class FolderError(Exception):
    """The site cannot be written there."""


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path.resolve()
        self.written: set[str] = set()
        listing = self.path / LISTING
        try:
            if listing.exists():
                self._earlier = set(json.loads(listing.read_text(encoding="utf-8")))
            elif self.path.exists() and {p.name for p in self.path.iterdir()} - _HOST_FILES:
                raise FolderError(
                    f"{path} holds files, and is not an earlier build of the site. Nothing was "
                    "written. Name a new or empty folder."
                )
            else:
                self._earlier = set()
            self.path.mkdir(parents=True, exist_ok=True)
            self._list(self._earlier)
        except (OSError, ValueError) as error:
            raise FolderError(f"Cannot write to {path}: {error}. Name another folder.") from error

    def write(self, address: str, content: str | bytes) -> None:
        file = self.path / address
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        self.written.add(address)

    def finish(self) -> None:
        """Remove what the last build wrote and this one did not."""
        for address in self._earlier - self.written:
            if (file := (self.path / address).resolve()).is_relative_to(self.path):
                file.unlink(missing_ok=True)
        self._list(self.written)

    def _list(self, addresses: set[str]) -> None:
        (self.path / LISTING).write_text(json.dumps(sorted(addresses), indent=0), encoding="utf-8")
