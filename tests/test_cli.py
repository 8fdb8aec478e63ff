import io
import subprocess
import sys
from unittest.mock import Mock

import nbformat
import pytest
from jupyterlab.labapp import LabApp

import lifetime_teach as lt
from lifetime_teach.classroom.workbook import kernel
from lifetime_teach.classroom.workbook.shipped import lessons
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


def test_the_installed_command_says_where_the_site_is_written(capsys):
    assert main(["site", "out"]) == 1
    assert "python3 start.py site DIR" in capsys.readouterr().err


def test_copy(tmp_path, capsys):
    assert main(["copy", "mine"]) == main(["copy", "mine"]) == 0
    assert sorted(p.name for p in tmp_path.rglob("*.ipynb")) == [
        *(p.name for p in lessons()),
        "homework.ipynb",
    ]
    assert "Nothing in it was changed" in capsys.readouterr().out


def test_the_workbooks_homework_page_hands_out_the_sets_and_then_the_key(tmp_path, monkeypatch):
    main(["copy", "mine"])
    monkeypatch.chdir("mine")
    cells = nbformat.read("homework.ipynb", as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    exec(code, {})
    assert not list(tmp_path.rglob("hw*"))
    code = code.replace('STUDENT = ""', 'STUDENT = "012345"')
    exec(code, {})
    assert len(list(tmp_path.rglob("hw*"))) == len(list(tmp_path.glob("mine/my_homework/hw*"))) == 5
    exec(code.replace("FINISHED = False", "FINISHED = True"), {})
    assert len(list(tmp_path.glob("mine/my_homework/key/hw*"))) == 5


@pytest.mark.parametrize(
    "words", [["copy", "Łódź"], ["homework", "out", "--student", "Łukasz", "--set", "1"]]
)
def test_no_command_dies_of_a_letter_that_the_console_lacks(words, monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    assert main(words) == 0
    assert rb"\u0141" in console.buffer.getvalue()


def test_jupyter_gets_the_folder_the_lesson_and_the_users_options_only(tmp_path, monkeypatch):
    launch = Mock()
    monkeypatch.setattr(LabApp, "initialize_server", launch)
    monkeypatch.setenv("JUPYTERLAB_WORKSPACES_DIR", str(tmp_path))
    main(["--port", "8890", "--dir", "mine", "--debug"])
    folder = f"--ServerApp.root_dir={tmp_path.resolve() / 'mine'}"
    lesson = "--LabApp.default_url=/lab/tree/00_start.ipynb"
    launch.assert_called_once_with([folder, lesson, "--port", "8890", "--debug"])


@pytest.mark.slow
def test_when_jupyter_cannot_start_its_reason_shows():
    command = [sys.executable, "-m", "lifetime_teach", "--no-browser", "--port", "eighty"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=180)
    assert result.returncode != 0
    assert "eighty" in result.stdout + result.stderr


@pytest.mark.parametrize("words", [["open"], ["present", "00"]])
@pytest.mark.parametrize("front_end", ["1.1.1", "3.0.15"])
def test_widgets_that_cannot_be_drawn_are_explained(words, front_end, monkeypatch, capsys):
    installed = {"ipywidgets": "7.7.1", "jupyterlab_widgets": front_end}
    monkeypatch.setattr(kernel, "version", installed.get)
    assert main(words) == 1
    assert 'pip install "jupyterlab_widgets~=1.1.11"' in capsys.readouterr().err
    installed["jupyterlab_widgets"] = "1.1.11"
    kernel.check_widgets()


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
