"""A program written for any release finds every name, and can make every call."""

import pytest

import lifetime_teach as lt
from tools.release import interface, recorded

BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
ANY_NUMBER = ("VAR_POSITIONAL", "VAR_KEYWORD")


def each_released(part):
    entries = recorded("interface", part)
    return pytest.mark.parametrize(("name", "released"), entries.values(), ids=entries)


def broken_calls(released, now):
    """What stops a call that was right for the released arguments from meaning the same now."""
    found = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(now)}
    for place, (name, kind, *default) in enumerate(released):
        if kind in ANY_NUMBER:
            places = [i for i, argument in enumerate(now) if argument[1] == kind]
            if not places or (kind == "VAR_POSITIONAL" and places != [place]):
                yield f"*{name} is gone or has moved"
        elif name not in found:
            yield f"{name} is gone"
        else:
            new_place, new_kind, new_default = found[name]
            if new_kind not in (kind, "POSITIONAL_OR_KEYWORD"):
                yield f"{name} is now {new_kind}"
            elif kind in BY_POSITION and new_place != place:
                yield f"{name} has moved"
            if default and default != new_default:
                yield f"the default of {name} was {default[0]}"
    for name, kind, *default in now:
        if not default and kind not in ANY_NUMBER and name not in [old[0] for old in released]:
            yield f"{name} is new, and has no default"


def breaks(owner, released):
    for name, arguments in released.items():
        if not hasattr(owner, name):
            yield f"{name} is gone"
        elif arguments is not None:
            now = interface.arguments(getattr(owner, name))
            faults = ["cannot be called"] if now is None else broken_calls(arguments, now)
            yield from (f"{name}: {fault}" for fault in faults)


@pytest.fixture(scope="module")
def examples():
    return interface.examples()


@each_released("modules")
def test_a_module_keeps_its_names_and_their_arguments(name, released):
    module = interface.module_named(name)
    assert list(breaks(module, released)) == []
    assert set(released) <= set(getattr(module, "__all__", released))


@each_released("objects")
def test_an_object_keeps_its_members_and_their_arguments(name, released, examples):
    assert list(breaks(examples[name], released)) == []


@each_released("commands")
def test_a_command_keeps_its_flags(name, released):
    assert released.items() <= interface.flags(name).items()


def released(data, family="weibull", *, level=0.95): ...


@pytest.mark.parametrize(
    ("now", "faults"),
    [
        (lambda data, family="weibull", level=0.95, fixed=None: 0, []),
        (lambda data, *, family="weibull", level=0.95: 0, ["family is now KEYWORD_ONLY"]),
        (lambda data, fixed=None, family="weibull", level=0.95: 0, ["family has moved"]),
        (lambda data, family="weibull", level=0.9: 0, ["the default of level was 0.95"]),
        (lambda data, family="weibull": 0, ["level is gone"]),
        (lambda data, family="weibull", *, level=0.95, x: 0, ["x is new, and has no default"]),
    ],
)
def test_each_kind_of_break_is_noticed(now, faults, monkeypatch):
    for function in (released, now):
        monkeypatch.setattr(function, "__module__", "lifetime_teach")
    assert list(broken_calls(*map(interface.arguments, (released, now)))) == faults


@pytest.mark.parametrize("family", ["exponential", "weibull", "normal", "sev-gets"])
def test_a_fitted_models_parameters_are_floats(family):
    model = lt.fit(lt.datasets.pike_rats(), family).model
    assert all(isinstance(value, float) for value in (model.mu, model.sigma, model.threshold))
