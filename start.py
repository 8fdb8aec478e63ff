"""Set up the workbook in .venv, and start it. Needs nothing but Python 3.11 or later.

    python3 start.py              open the workbook
    python3 start.py test         run the quick tests; pytest's options may follow
    python3 start.py test --all   run the slow ones too
    python3 start.py site DIR     write the workbook as a web site; --course FILE may follow
    python3 start.py course       write a course file, for a course of your own
    python3 start.py present 03   any other command or option of lifetime-teach

On Windows, write py for python3.
"""

# The syntax here is old on purpose: an old Python must get as far as saying that it is too old.
import hashlib
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXTRA_FOR = {"test": "test", "present": "present", "homework": "grading", "site": "site"}


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(
            "The workbook needs Python 3.11 or later, and this is "
            + sys.version.split()[0]
            + ". Get a newer one from https://www.python.org/downloads/"
        )
    if isinstance(sys.stdout, io.TextIOWrapper):  # Windows may lack a letter of the folder's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    command = words[0] if words else ""
    try:
        set_up(EXTRA_FOR.get(command, ""))
    except KeyboardInterrupt:
        sys.exit("\nStopped. Run the same command again to finish setting up.")
    # From here on Ctrl+C is for Jupyter or pytest to answer.
    signal.signal(signal.SIGINT, lambda *_: None)
    if command == "test":
        os.chdir(ROOT)
        return hand_over([str(PYTHON), "-m", "pytest", *pytest_options(words[1:])])
    if command == "site":  # The editable install lets Python find tools/ from any folder.
        return hand_over([str(PYTHON), "-P", "-m", "tools.site", *words[1:]])
    return hand_over([str(PYTHON), "-m", "lifetime_teach", *words])


def pytest_options(words: "list[str]") -> "list[str]":
    """Ours come first, so that the user's own -n or -m wins."""
    options = ["-n", "auto", "--maxprocesses", "4"]  # Each worker may start a browser.
    if "--all" not in words:
        options += ["-m", "not slow"]
    return options + [word for word in words if word != "--all"]


def set_up(extra: str) -> None:
    """Make .venv and install into it, unless that was done for this folder and these needs."""
    if not succeeds([str(PYTHON), "-c", "import importlib.metadata as m; m.version('pip')"]):
        print("Making a Python environment in", VENV, flush=True)
        for stale in VENV.glob("installed-*"):
            stale.unlink()
        if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
            sys.exit(
                "\nCould not make the environment. If .venv exists, delete it and try again. "
                "On Debian or Ubuntu, first run: sudo apt install python3-venv"
            )
    needs = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()[:16]
    if any(VENV.glob(f"installed-{needs}-{extra or '*'}")):
        return
    print("Installing what the workbook needs. The first time takes a few minutes.", flush=True)
    install = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--editable"]
    lenient = {"PYTHONIOENCODING": ":backslashreplace", **os.environ}  # pip prints the folder too.
    if subprocess.call([*install, f".[{extra}]" if extra else "."], cwd=ROOT, env=lenient):
        sys.exit(
            "\nThe installation failed; the reason is above. It needs the internet. "
            "Run the same command again to go on, or delete .venv to start afresh."
        )
    # The clone's path was written in UTF-8, which Python 3.11 misreads on Windows: C:\Users\Åse.
    for link in VENV.glob("Lib/site-packages/*lifetime_teach.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent))
    (VENV / f"installed-{needs}-{extra or 'base'}").touch()


def succeeds(command: "list[str]") -> bool:
    try:
        return subprocess.call(command, stderr=subprocess.DEVNULL) == 0
    except OSError:
        return False


def hand_over(command: "list[str]") -> int:
    """Run the command as if the environment were activated."""
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    if os.name != "nt":
        os.execv(command[0], command)  # so that whatever stops this process stops Jupyter
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
