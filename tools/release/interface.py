"""The public names, their arguments, and the command's flags, as plain data."""

import argparse
import importlib
import inspect
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

import lifetime_teach as lt

from . import practice

# What the manual tells a program, a private homework set or an explorer to import.
MODULES = [
    "lifetime_teach",
    "lifetime_teach.datasets",
    "lifetime_teach.plots",
    "lifetime_teach.plots.style",
    "lifetime_teach.explore",
    "lifetime_teach.explore.engine",
    "lifetime_teach.classroom.exercises",
    "lifetime_teach.classroom.exercises.mistakes",
    "lifetime_teach.classroom.homework",
]
COMMANDS = ["open", "copy", "present", "homework"]


def module_named(name: str) -> Any:
    """What `from package import name` gives."""
    package, _, last = name.rpartition(".")
    return getattr(__import__(package, fromlist=[last]), last) if package else lt


def public_names(module: Any) -> list[str]:
    """Those in `__all__`; without one, the module's own functions, classes and constants."""
    if hasattr(module, "__all__"):
        return list(module.__all__)
    return [
        name
        for name, value in vars(module).items()
        if not name.startswith("_")
        and (name.isupper() or getattr(value, "__module__", None) == module.__name__)
    ]


def examples() -> dict[str, Any]:
    """An object of each public class. Some members exist only on an object, not on its class."""
    engine = importlib.import_module("lifetime_teach.explore.engine")
    exercises = importlib.import_module("lifetime_teach.classroom.exercises")
    homework = importlib.import_module("lifetime_teach.classroom.homework")
    shocks, rats = lt.datasets.shock_absorbers(), lt.datasets.pike_rats()
    fit, gets = lt.fit(shocks, "weibull"), lt.fit(rats, "sev-gets")
    groups = lt.datasets.insulating_fluid()
    line = lt.regress(groups.pooled(), {"kv": groups.labels()}, "weibull")
    truth = lt.Distribution("weibull", 5, 0.5)
    scene = engine.Scene({}, 4.2)
    (ax,) = scene.panels()
    own_copy = homework.Homework("lamps", "012345", {})
    parts = ("line", "vline", "hline", "segments", "area", "bars", "text")
    return {
        "Lifetimes": shocks,
        "Groups": groups,
        "Distribution": truth,
        "Distribution.gets": lt.Distribution.gets("sev-gets", 5, 1, -0.5),
        "Likelihood": lt.Likelihood(shocks, "weibull"),
        "Fit": fit,
        "Fit, exponential": lt.fit(shocks, "exponential"),
        "Fit, threshold": lt.fit(rats, "weibull", threshold="estimate"),
        "Fit, GETS": gets,
        "Fit.model, GETS": gets.model,
        "Estimate": fit.quantile(0.1),
        "Interval": fit.quantile(0.1).interval(),
        "Test": fit.parameter("sigma").test(1),
        "Comparison": lt.compare(groups, "weibull"),
        "Regression": line,
        "Regression.at": line.at(kv=30),
        "fit_likelihood": lt.fit_likelihood(lambda theta: -5 * np.log(theta) - 23 / theta, theta=1),
        "Problem": practice.problem("exponential", 1),
        "Coverage": lt.coverage(truth, 20, lambda fit: fit.quantile(0.1), seed=1, samples=10),
        "StepEstimate": lt.kaplan_meier(shocks),
        "DataError": lt.DataError("A problem.", 3),
        "Feedback": lt.check("2.1", ..., ...),
        "Remark": lt.check("2.1", ..., ...).remarks[0],
        "exercises.Also": exercises.Also(1.0),
        "exercises.Choice": exercises.Choice("plan", "B"),
        "exercises.Function": exercises.Function("f", np.exp, at=[1.0, 2.0, 3.0]),
        "exercises.Interval": exercises.Interval("ends", (1.0, 2.0)),
        "exercises.LogLikelihood": exercises.LogLikelihood(
            "loglik", shocks, lambda mu: lt.Distribution("exponential", mu), at=[9.0, 10.0, 11.0]
        ),
        "exercises.Mistake": exercises.Mistake(1.0, "A slip."),
        "exercises.Number": exercises.Number("theta", 4.6),
        "exercises.Numbers": exercises.Numbers("values", [1.0, 2.0, 3.0]),
        "exercises.Question": exercises.Question("theta", 4.6),
        "exercises.Working": exercises.Working(lambda: {"theta": 4.6}),
        "Homework": own_copy,
        "Draws": own_copy.data(lambda draw: draw),
        "style.Look": module_named("lifetime_teach.plots.style").FITTED,
        "engine.Explorer": lt.explore.exponential_likelihood(),
        "engine.Scene": scene,
        "engine.Slider": engine.Slider("x"),
        "engine.LogSlider": engine.LogSlider("x"),
        "engine.IntSlider": engine.IntSlider("x"),
        "engine.Choice": engine.Choice("x", ["a"]),
        "engine.Toggle": engine.Toggle("x"),
        **{f"Scene.{part}": getattr(scene, part)(ax) for part in parts},
    }


def members(example: Any) -> Iterator[str]:
    """Its members without an underscore, less those that matplotlib gives an artist."""
    artist = type(example).__module__.endswith(".artists")
    for name in ["move"] if artist else dir(example):
        # A member may be refused, as `likelihood` is on a GETS fit.
        with suppress(ValueError):
            if not name.startswith("_") and hasattr(example, name):
                yield name


def arguments(value: Any) -> list[list[str]] | None:
    """[name, kind] or [name, kind, default] for each argument. None if it is not ours to call."""
    module = getattr(value, "__module__", None) or ""
    if not (inspect.isroutine(value) or inspect.isclass(value)):
        return None
    if not module.startswith("lifetime_teach"):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # an exception class with no __init__ of its own
        return None
    return [
        [each.name, each.kind.name] + ([] if each.default is each.empty else [repr(each.default)])
        for each in parameters
    ]


def flags(command: str) -> dict[str, str]:
    """Each flag or positional argument of a command, with how many values it takes."""
    from lifetime_teach import cli

    actions = cli._parser(command)._actions
    commands = next(each for each in actions if isinstance(each, argparse._SubParsersAction))
    return {
        name: f"{type(action).__name__.strip('_')}, nargs={action.nargs}"
        for action in commands.choices[command]._actions
        for name in action.option_strings or [action.dest]
    }


def record() -> dict[str, dict[str, Any]]:
    def promised(value: Any) -> list[list[str]] | None:
        # Only the library can call a constructor that needs a private argument.
        found = arguments(value)
        return None if any(name.startswith("_") for name, *_ in found or []) else found

    modules = {name: module_named(name) for name in MODULES}
    return {
        "modules": {
            name: {each: promised(getattr(module, each)) for each in public_names(module)}
            for name, module in modules.items()
        },
        "objects": {
            name: {each: promised(getattr(example, each)) for each in members(example)}
            for name, example in examples().items()
        },
        "commands": {command: flags(command) for command in COMMANDS},
    }
