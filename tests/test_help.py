"""`help()` on each public function and class shows an example, which pytest runs as a doctest."""

import inspect

import pytest

import lifetime_teach as lt
from lifetime_teach.classroom import exercises, homework
from lifetime_teach.explore import engine
from tools.release.interface import public_names

MODULES = [lt, lt.datasets, lt.plots, lt.explore, engine, exercises, homework]


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.__name__)
def test_each_public_function_and_class_has_an_example(module):
    values = {name: getattr(module, name) for name in public_names(module)}
    without = [
        name
        for name, value in values.items()
        if (inspect.isfunction(value) or inspect.isclass(value))
        and ">>>" not in (value.__doc__ or "")
    ]
    assert without == []
