"""Run the tests with the oldest versions that pyproject.toml admits, in .venv-lowest.

python -m tools.lowest            each dependency at its lower bound
python -m tools.lowest --colab    numpy, scipy, matplotlib, pandas and ipywidgets as in Colab

Other options go to pytest. Use Python 3.11: the oldest versions have no wheels for the newest.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COLAB = [
    "numpy==2.1.*",
    "scipy==1.16.*",
    "matplotlib==3.10.*",
    "pandas==2.2.*",
    "ipywidgets==7.7.1",
]
# What those versions were made for. With the newest of these, they warn or do not work.
COMPANIONS = [
    "jupyterlab_widgets==1.1.11",  # ipywidgets 7 asks for it only from 7.7.2 on
    "ipykernel==6.17.1",
    "ipython==8.10.0",  # the oldest that nbgrader admits
    "pyparsing==3.1.2",
]


def main(words: list[str]) -> int:
    colab = "--colab" in words
    venv = ROOT / (".venv-colab" if colab else ".venv-lowest")
    python = str(venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
    uv = [sys.executable, "-m", "uv"]
    versions = COLAB if colab else ["--resolution=lowest-direct"]
    install = [*uv, "pip", "install", "--compile-bytecode", "--python", python]
    for command in (
        [*uv, "venv", "--clear", "--python", sys.executable, str(venv)],
        [*install, "--editable", ".[test]", *COMPANIONS, *versions],
        [python, "-m", "pytest", *(word for word in words if word != "--colab")],
    ):
        if status := subprocess.call(command, cwd=ROOT):
            return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
