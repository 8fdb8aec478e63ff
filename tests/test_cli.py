import sys

import nbformat
import pytest
from jupyterlab.labapp import LabApp

import lifetime_teach as lt
from lifetime_teach.classroom.workbook import lessons
from lifetime_teach.cli import main


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["--version"], 0, f"lifetime-teach {lt.__version__}"),
        (["--help"], 0, "present"),
        (["--port", "1", "--help"], 0, "--dir"),
        (["homework", "--help"], 0, "--student"),
        (["copy"], 2, "required: DIR"),
        (["copy", "here", "--force"], 2, "unrecognized arguments: --force"),
        (["persent", "03"], 2, "invalid choice"),
    ],
)
def test_help_and_mistyped_commands_write_nothing(words, status, said, capsys, tmp_path):
    with pytest.raises(SystemExit) as stop:
        main(words)
    assert stop.value.code == status
    assert said in "".join(capsys.readouterr())
    assert not list(tmp_path.iterdir())


def test_copy(tmp_path, capsys):
    assert main(["copy", "mine"]) == main(["copy", "mine"]) == 0
    assert sorted(p.name for p in tmp_path.rglob("*.ipynb")) == [p.name for p in lessons()]
    assert "Nothing in it was changed" in capsys.readouterr().out


def test_jupyter_gets_the_folder_the_lesson_and_the_users_options_only(tmp_path, monkeypatch):
    launches = []
    monkeypatch.setattr(LabApp, "launch_instance", launches.append)
    main(["--port", "8890", "--dir", "mine", "--debug"])
    folder = f"--ServerApp.root_dir={tmp_path.resolve() / 'mine'}"
    lesson = "--LabApp.default_url=/lab/tree/00_start.ipynb"
    assert launches == [[folder, lesson, "--port", "8890", "--debug"]]


@pytest.mark.parametrize(
    ("lesson", "said"),
    [
        ("77", "There is no lesson '77'"),
        ("talks/mine.ipynb", "There is no file"),
        ("notes.txt", "is not a Jupyter notebook"),
        ("list.json", "is not a Jupyter notebook"),
        ("plain.ipynb", "no code cell tagged 'explorer'"),
    ],
)
def test_present_says_why_it_cannot(lesson, said, tmp_path, capsys):
    (tmp_path / "notes.txt").write_text("notes")
    (tmp_path / "list.json").write_text("[1]")
    nbformat.write(nbformat.v4.new_notebook(), tmp_path / "plain.ipynb")
    assert main(["present", lesson]) == 1
    assert said in capsys.readouterr().err


def test_present_says_how_to_get_voila(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "voila", None)
    assert main(["present", "00"]) == 1
    assert "pip install voila" in capsys.readouterr().err
