import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from lifetime_teach.classroom.workbook.folder import MANIFEST, copy_workbook, default_folder
from lifetime_teach.classroom.workbook.shipped import find_lesson


def write(path, source, **fields):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=[new_code_cell(source, **fields)]), path)


@pytest.fixture
def shipped(tmp_path, monkeypatch):
    folder = tmp_path / "clone" / "notebooks"
    for name in ("00_a", "01_b", "02_c", "homework/01_solved", "keys/x", "data/.hidden/x"):
        write(folder / f"{name}.ipynb", "first")
    (folder / "data" / "pumps.csv").write_text("time\n1\n")
    monkeypatch.setattr(
        "lifetime_teach.classroom.workbook.shipped.PACKAGE", tmp_path / "clone" / "p"
    )
    return folder


@pytest.fixture
def mine(shipped, tmp_path):
    return copy_workbook(tmp_path / "my work" / "blåbær").folder


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_copy_has_lessons_and_data_but_no_homework_sources(mine):
    assert sorted(contents(mine)) == ["00_a.ipynb", "01_b.ipynb", "02_c.ipynb", "data/pumps.csv"]


def test_tells_our_changes_from_the_students_and_overwrites_neither(shipped, mine):
    write(mine / "00_a.ipynb", "only the student's change")
    write(shipped / "01_b.ipynb", "only our change")
    write(mine / "02_c.ipynb", "the student's change")
    write(shipped / "02_c.ipynb", "and ours")
    before = contents(mine)
    for _ in range(2):  # The news stays until it is acted on.
        copy = copy_workbook(mine)
        assert (copy.newer, copy.newer_and_edited) == (["01_b.ipynb"], ["02_c.ipynb"])
    assert contents(mine) == before
    assert "00_a" not in str(copy)
    assert "add --update" in str(copy)


def test_an_update_brings_ours_and_keeps_every_edit(shipped, mine):
    write(mine / "00_a.ipynb", "only the student's change")
    write(shipped / "01_b.ipynb", "only our change")
    edits = {}
    for kept in ("02_c_mine.ipynb", "02_c_mine_2.ipynb"):
        write(mine / "02_c.ipynb", f"the student's {kept}")
        write(shipped / "02_c.ipynb", f"our {kept}")
        edits[kept] = (mine / "02_c.ipynb").read_bytes()
        assert copy_workbook(mine, update=True).kept_as == [kept]
    after = contents(mine)
    assert b"only the student's change" in after.pop("00_a.ipynb")
    ours = ["01_b.ipynb", "02_c.ipynb", "data/pumps.csv"]
    assert after == edits | {name: (shipped / name).read_bytes() for name in ours}
    assert "--update" not in str(copy_workbook(mine))


def test_running_a_lesson_is_not_editing_it(shipped, mine):
    write(mine / "00_a.ipynb", "first", outputs=[new_output("stream", text="4.6")])
    write(shipped / "00_a.ipynb", "second")
    write(shipped / "01_b.ipynb", "first", outputs=[new_output("stream", text="4.6")])
    copy = copy_workbook(mine)
    assert (copy.newer, copy.newer_and_edited) == (["00_a.ipynb"], [])


def test_renaming_a_lesson_brings_the_newer_one(shipped, mine):
    write(shipped / "00_a.ipynb", "second")
    (mine / "00_a.ipynb").rename(mine / "old.ipynb")
    assert copy_workbook(mine).added == ["00_a.ipynb"]
    assert (mine / "00_a.ipynb").read_bytes() == (shipped / "00_a.ipynb").read_bytes()
    assert "newer" not in str(copy_workbook(mine))


@pytest.mark.parametrize("manifest", ["", "[1]", '{"version": "1"}', "\xff"])
def test_a_damaged_manifest_or_notebook_loses_nothing(mine, manifest):
    (mine / MANIFEST).write_text(manifest, encoding="latin-1")
    (mine / "01_b.ipynb").write_text("{ half a notebook")
    assert copy_workbook(mine).foreign == ["01_b.ipynb"]
    assert (mine / "01_b.ipynb").read_text() == "{ half a notebook"
    copy_workbook(mine, update=True)
    assert (mine / "01_b_mine.ipynb").read_text() == "{ half a notebook"


def test_a_manifest_from_the_future_is_refused(mine):
    (mine / MANIFEST).write_text(json.dumps({"version": 3}))
    with pytest.raises(ValueError, match="newer lifetime-teach"):
        copy_workbook(mine)


def test_refuses_a_file_and_the_originals(shipped, mine):
    with pytest.raises(ValueError, match="is a file"):
        copy_workbook(mine / "00_a.ipynb")
    with pytest.raises(ValueError, match="original lessons"):
        copy_workbook(shipped)


def test_the_default_folder_is_never_a_copy_within_a_copy(shipped, mine, tmp_path):
    assert default_folder(tmp_path) == tmp_path / "lifetime-workbook"
    assert default_folder(mine) == default_folder(mine / "data") == mine
    in_clone = shipped.parent / "lifetime-workbook"
    assert default_folder(shipped.parent) == default_folder(shipped) == in_clone


@pytest.mark.parametrize("name", ["2", "02", "02_c", "02_c.ipynb"])
def test_a_lesson_is_found_by_number_or_name(shipped, name):
    assert find_lesson(name) == shipped / "02_c.ipynb"


@pytest.mark.parametrize("name", ["", "20", "c"])
def test_an_unknown_lesson_gets_the_list(shipped, name):
    with pytest.raises(ValueError, match="00_a\n  01_b"):
        find_lesson(name)
