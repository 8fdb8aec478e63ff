"""What is shipped, and the files that repeat what pyproject.toml says."""

import os
import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.specifiers import SpecifierSet

from lifetime_teach.classroom.workbook.shipped import lessons

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_environment_yml_is_in_step_with_pyproject():
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    python, *conda, pip, from_pip = environment["dependencies"]
    # Binder needs one version, not a range.
    assert python.removeprefix("python=") in SpecifierSet(PROJECT["requires-python"])
    # On conda-forge, "matplotlib" brings Qt along.
    wanted = [need.replace("matplotlib", "matplotlib-base") for need in PROJECT["dependencies"]]
    assert sorted(conda) == sorted(wanted)
    assert (pip, from_pip) == ("pip", {"pip": ["--editable ."]})


@pytest.mark.slow
def test_a_wheel_built_from_the_sdist_works_outside_the_checkout(tmp_path):
    (sdist,) = SdistBuilder(str(ROOT)).build(directory=str(tmp_path))
    with tarfile.open(sdist) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(tmp_path / "source")
    (source,) = (tmp_path / "source").iterdir()
    (wheel,) = WheelBuilder(str(source)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        shipped = {name.removeprefix("lifetime_teach/") for name in archive.namelist()}

    def files(folder, base):
        found = (path.relative_to(base) for path in folder.rglob("*") if path.is_file())
        return {
            p.as_posix() for p in found if not any(s.startswith((".", "__py")) for s in p.parts)
        }

    package = ROOT / "lifetime_teach"
    assert files(package, package) | files(ROOT / "notebooks", ROOT) <= shipped
    assert not [name for name in shipped if "__pycache__" in name]
    assert list(tmp_path.glob("site/*.data/data/share/jupyter/labextensions/*/package.json"))

    code = (
        "from lifetime_teach import cli; print(ascii(cli.workbook.shipped_folder().parts[-3:]));"
        "cli.main(['copy', 'mine']);"
        "assert cli.main(['sheet', 'sheet.html', '--course', 'short']) == 0;"
        "import lifetime_teach as lt; assert lt.check('2.1', 2200, 1100)"
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert said.startswith(b"('site', 'lifetime_teach', 'notebooks')")
    copied = sorted(path.name for path in (tmp_path / "mine").rglob("*.ipynb"))
    assert copied == [*(lesson.name for lesson in lessons()), "homework.ipynb"]
    assert not list((tmp_path / "mine").rglob("*.py")), "The keys are not for students."
