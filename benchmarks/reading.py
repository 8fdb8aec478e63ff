"""Time and memory of `lt.read` up to its limit, and how fast it refuses past it.

    python -m benchmarks.reading [--quick]

Each reading runs in a fresh process, which reports its own peak memory (Linux and macOS).
pandas reads the same file as a yardstick, and the two must agree on the sum of the times.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd

import lifetime_teach as lt

STYLES = {
    "commas": {},
    "semicolons, decimal commas": {"sep": ";", "decimal": ","},
    "spaces": {"sep": " "},
    "xlsx": {},
}


ROWS = dict.fromkeys(STYLES, (100_000, 1_000_000))
ROWS |= {"commas": (100_000, 1_000_000, 5_000_000), "xlsx": (20_000, 200_000)}


def peak_megabytes() -> float:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    # Linux's getrusage would include the parent's peak.
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1e3


def read_once(path: str) -> None:
    memory, started = peak_megabytes(), time.process_time()
    try:
        total = lt.read(path).start.sum()
    except lt.DataError:
        total = None
    print(json.dumps([time.process_time() - started, peak_megabytes() - memory, total]))


def measure(path: Path) -> list[float]:
    command = [sys.executable, __file__, "--read", str(path)]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def scaling(folder: Path, style: str, rows: int) -> str:
    rng = np.random.default_rng(rows)
    # Nearly every time is different, which is the reader's worst case.
    times = (1000 * rng.weibull(1.5, rows)).round(5) + 1
    frame = pd.DataFrame({"time": times, "failed": rng.integers(0, 2, rows)})
    if style == "xlsx":
        frame.to_excel(path := folder / "data.xlsx", index=False)
    else:
        frame.to_csv(path := folder / "data.csv", index=False, float_format="%.5f", **STYLES[style])
    seconds, megabytes, total = measure(path)
    started = time.process_time()
    theirs = pd.read_excel(path) if style == "xlsx" else pd.read_csv(path, **STYLES[style])
    ratio = seconds / (time.process_time() - started)
    np.testing.assert_allclose(total, theirs["time"].sum(), rtol=1e-12)
    per_row = f"{1e6 * seconds / rows:.1f} | {1e6 * megabytes / rows:.0f}"
    return f"| {style} | {rows:,} | {seconds:.1f} | {per_row} | {ratio:.1f} |"


def too_large(folder: Path) -> dict[str, Path]:
    rows, size, bomb = folder / "rows.csv", folder / "size.csv", folder / "bomb.xlsx"
    rows.write_text("time,failed\n" + "1234.5,1\n" * 6_000_000)
    with size.open("wb") as file:
        file.truncate(2_000_000_000)
    with (
        zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        for _ in range(1000):
            sheet.write(b" " * 1_000_000)
    return {"6 million rows": rows, "a file of 2 GB": size, "a workbook that unpacks to 1 GB": bomb}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a tenth of the rows")
    parser.add_argument("--read", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.read:
        return read_once(arguments.read)
    print("| File | Rows | CPU seconds | µs a row | Bytes a row | Times pandas' time |")
    print("| --- | --: | --: | --: | --: | --: |")
    with tempfile.TemporaryDirectory() as folder:
        for style in STYLES:
            for rows in ROWS[style]:
                print(
                    scaling(Path(folder), style, rows // (10 if arguments.quick else 1)), flush=True
                )
        for name, path in too_large(Path(folder)).items():
            seconds, megabytes, total = measure(path)
            assert total is None, f"{name} was not refused"
            print(f"Refused {name} in {seconds:.3f} s, with {megabytes:.0f} MB.")


if __name__ == "__main__":
    main()
