"""Builds the workbook as a static site: `python -m tools.site DIR`. See docs/site.md."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
