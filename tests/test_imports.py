"""Imports go one way, and importing the library changes nothing."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "lifetime_teach"
# Each may import from those before it. A new part of the package must be given its place here.
ORDER = [
    *("textbook", "version", "arrays", "errors", "display"),
    *("data", "reading", "models", "nonparametric", "inference", "simulation"),
    *("plots", "explore", "classroom", "cli", "__main__", "the package"),
]
FIRST_ALLOWED = {"matplotlib": "plots", "ipywidgets": "explore", "IPython": "plots"}
PEERS = {"lifelines", "reliability", "surpyval"}


def imported_by(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def needed_layer(name):
    """The lowest layer that may import this."""
    top, *parts = name.split(".")
    if top != "lifetime_teach":
        return FIRST_ALLOWED.get(top, ORDER[0])
    # What is not a layer comes from the package's own __init__, which no part may import.
    return parts[0] if parts and parts[0] in ORDER else "the package"


@pytest.mark.parametrize(
    "layer", sorted({path.stem for path in PACKAGE.iterdir()} - {"__init__", "__pycache__", "py"})
)
def test_imports_go_one_way(layer):
    wrong = [
        f"{path.relative_to(PACKAGE)} imports {name}"
        for path in [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
        for name in imported_by(path)
        if ORDER.index(needed_layer(name)) > ORDER.index(layer) or name.split(".")[0] in PEERS
    ]
    assert wrong == []


def run_afresh(code):
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")


def test_importing_loads_no_drawing_or_notebook_library():
    run_afresh(
        """
import sys, lifetime_teach
loaded = {"matplotlib", "ipywidgets", "IPython", "nbformat", "openpyxl"} & set(sys.modules)
assert not loaded, loaded
"""
    )


def test_importing_and_exploring_change_no_global_setting():
    run_afresh(
        """
import logging, os, random, sys, warnings
import ipywidgets, matplotlib.figure, numpy as np, pandas as pd, scipy.special, scipy.stats

def settings():
    return {
        "numpy": (np.geterr(), np.get_printoptions(), np.random.get_state()[1].tolist()),
        "scipy": scipy.special.geterr(),
        "pandas": pd.describe_option("display", _print_desc=False),
        "matplotlib": [matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"],
        "warnings": list(warnings.filters),
        "python": (random.getstate(), dict(os.environ), logging.root.level, sys.excepthook),
    }

before = settings()
import lifetime_teach as lt
lt.plots, lt.explore.exponential_likelihood()
changed = [name for name, value in settings().items() if value != before[name]]
assert not changed, changed
assert "matplotlib.pyplot" not in sys.modules
"""
    )
