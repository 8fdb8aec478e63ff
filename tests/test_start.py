"""When start.py installs and when it does not. CI runs it for real, in a fresh clone."""

import io

import pytest

import start


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """A clone with a working environment, and a pip that records what it is asked to install."""
    (tmp_path / "pyproject.toml").write_text("first")
    (tmp_path / ".venv").mkdir()
    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(start, "succeeds", lambda command: True)
    installed = []
    monkeypatch.setattr(start.subprocess, "call", lambda words, **_: installed.append(words[-1]))
    return installed


def test_installs_once_for_each_need(clone, tmp_path):
    for extra in ("present", "", "present", "test", "test"):
        start.set_up(extra)
    assert clone == [".[present]", ".[test]"]
    (tmp_path / "pyproject.toml").write_text("a new dependency")
    start.set_up("")
    assert clone[2:] == ["."]


def test_a_failed_installation_is_tried_again(clone, monkeypatch):
    with monkeypatch.context() as offline:
        offline.setattr(start.subprocess, "call", lambda words, **_: 1)
        with pytest.raises(SystemExit, match="needs the internet"):
            start.set_up("")
    start.set_up("")
    assert clone == ["."]


def test_a_folder_that_the_console_cannot_spell_stops_nothing(clone, monkeypatch, tmp_path):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252")
    monkeypatch.setattr(start.sys, "stdout", console)
    monkeypatch.setattr(start, "VENV", tmp_path / "Łucja")
    monkeypatch.setattr(start, "succeeds", lambda command: False)
    monkeypatch.setattr(start.subprocess, "call", lambda words: 1)
    with pytest.raises(SystemExit, match="Could not make"):
        start.main([])
    assert b"ucja" in console.buffer.getvalue()


def test_windows_finds_a_clone_whose_path_is_not_ascii(clone, monkeypatch, tmp_path):
    root = tmp_path / "Łucja"
    link = root / ".venv/Lib/site-packages/_lifetime_teach.pth"
    link.parent.mkdir(parents=True)
    link.write_text(str(root), encoding="utf-8")
    (root / "pyproject.toml").touch()
    monkeypatch.setattr(start, "ROOT", root)
    monkeypatch.setattr(start, "VENV", root / ".venv")
    start.set_up("")
    assert (link.parent / link.read_text(encoding="cp1252")).resolve() == root.resolve()


def test_an_old_python_is_told_so(clone, monkeypatch):
    with monkeypatch.context() as old, pytest.raises(SystemExit, match=r"3\.11 or later"):
        old.setattr(start.sys, "version_info", (3, 10, 13))
        start.main([])
    assert clone == []


@pytest.mark.parametrize(
    ("words", "module", "ending"),
    [
        ("test -x", "pytest", ["-m", "not slow", "-x"]),
        ("test --all -x", "pytest", ["--maxprocesses", "4", "-x"]),
        ("site out --coarse", "tools.site", ["tools.site", "out", "--coarse"]),
        ("present 03", "lifetime_teach", ["lifetime_teach", "present", "03"]),
    ],
)
def test_each_command_goes_to_its_program(clone, monkeypatch, tmp_path, words, module, ending):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(start.signal, "signal", lambda *_: None)
    monkeypatch.setattr(start, "hand_over", lambda command: command)
    command = start.main(words.split())
    assert command[command.index("-m") + 1] == module
    assert command[-3:] == ending
