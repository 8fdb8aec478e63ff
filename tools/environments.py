"""Build an environment that a user may have, in .venv-NAME, and test the workbook in it.

python -m tools.environments lowest   the tests, with each dependency at its lower bound
python -m tools.environments conda    the lessons, in environment.yml as micromamba builds it
python -m tools.environments colab    the lessons, installed as in Colab among Colab's versions

Other options go to pytest. Use Python 3.11: the oldest versions have no wheels for the newest.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
UV = [sys.executable, "-m", "uv"]
# What the lowest versions were made for. With the newest of these, they warn or do not work.
COMPANIONS = [
    "ipython==8.10.0",  # the oldest that nbgrader admits
    "pyparsing==3.1.2",
]
COLAB = [
    "numpy==2.1.*",
    "scipy==1.16.*",
    "matplotlib==3.10.*",
    "pandas==2.2.*",
    "openpyxl==3.1.5",
    "ipywidgets==7.7.1",
    "ipykernel==6.17.1",
    "ipython==7.34.0",
]


def lowest(options: list[str]) -> None:
    python = _new_venv("lowest", "--resolution=lowest-direct", "--editable", ".[test]", *COMPANIONS)
    # Like a user with ipywidgets 7.7.1, we are refused, and do as the command says.
    ask = [
        str(python),
        "-c",
        "import lifetime_teach.classroom.workbook.kernel as k; k.check_widgets()",
    ]
    refusal = subprocess.run(ask, capture_output=True, text=True).stderr
    if advice := re.search(r'pip install "(.+)"', refusal):
        _run(*UV, "pip", "install", "--python", python, advice[1])
    _run(python, "-m", "pytest", *options)


def conda(options: list[str]) -> None:
    if not shutil.which("micromamba"):
        sys.exit("micromamba was not found on the PATH. See https://mamba.readthedocs.io")
    prefix = ROOT / ".venv-conda"
    shutil.rmtree(prefix, ignore_errors=True)
    _run("micromamba", "create", "--yes", "--quiet", "--prefix", prefix, "-f", "environment.yml")
    pytest = ["micromamba", "run", "--prefix", str(prefix), "python", "-m", "pytest"]
    _run(*pytest, *(options or ["notebooks"]))


def colab(options: list[str]) -> None:
    """The two lines of docs/install.md, and then every cell. Colab's own page is not imitated."""
    python = _new_venv("colab", *COLAB, "nbval")
    _run(*UV, "pip", "install", "--python", python, "--no-deps", ".")
    with tempfile.TemporaryDirectory() as folder:
        _run(python, "-m", "lifetime_teach", "copy", ".", folder=folder)
        _run(python, "-m", "pytest", "--nbval-lax", "--nbval-current-env", *options, folder=folder)


def _new_venv(name: str, *needs: str) -> Path:
    venv = ROOT / f".venv-{name}"
    python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    _run(*UV, "venv", "--clear", "--python", sys.executable, venv)
    _run(*UV, "pip", "install", "--quiet", "--compile-bytecode", "--python", python, *needs)
    return python


def _run(*command: str | Path, folder: str | Path = ROOT) -> None:
    if status := subprocess.call(command, cwd=folder):
        sys.exit(status)


def main() -> None:
    checks = {"lowest": lowest, "conda": conda, "colab": colab}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("name", choices=checks)
    args, options = parser.parse_known_args()
    os.environ.pop("PYTHONPATH", None)  # It could put another copy of the package first.
    checks[args.name](options)


if __name__ == "__main__":
    main()
