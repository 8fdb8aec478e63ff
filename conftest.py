"""What all tests share: the lessons under nbval, and the examples in docstrings and docs."""

import os
import re
import sys

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are too small for threads

pytest_plugins = ["tools.comparing"]
# The sources of the homework are run by tests of their own, with a student's data put in.
# So are the exercises' keys and the practice problems.
collect_ignore = ["notebooks/homework", "notebooks/keys", "notebooks/practice"]


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    """Each file goes to one worker, in order: a lesson's cells share a kernel."""
    from xdist.scheduler import LoadFileScheduling

    return LoadFileScheduling(config, log)


def pytest_itemcollected(item):
    # doctest would take a code block's closing fence for a part of the expected output.
    for example in item.dtest.examples if isinstance(item, pytest.DoctestItem) else []:
        example.want = _before_fence(example.want)
        example.exc_msg = example.exc_msg and _before_fence(example.exc_msg)


def _before_fence(text):
    return re.split(r"^```", text, flags=re.MULTILINE)[0]


@pytest.fixture(autouse=True)
def _examples_run_apart(request):
    """An example may save files, and draws without a screen."""
    if not isinstance(request.node, pytest.DoctestItem):
        yield
        return
    monkeypatch = request.getfixturevalue("monkeypatch")
    monkeypatch.chdir(request.getfixturevalue("tmp_path"))
    monkeypatch.setenv("MPLBACKEND", "agg")
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
