"""The program that runs copies, each in a process and a folder of its own. `runners.py` drives it.

Importing numpy, scipy and IPython takes longer than running a copy. So on Linux this program
imports them once, and forks for each copy. It never reads a copy itself, so that no copy can
find another in its memory. Elsewhere it runs one copy, and is started again.

It reads an empty line and then a job, as a line of JSON. It answers with lines of JSON.
"""

import _thread
import base64
import importlib
import io
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from .marking import BY_PARTS, Marking
from .syntax import with_syntax_errors_confined

_PRELOADED = (
    "scipy.stats",
    "scipy.optimize",
    "lifetime_teach.classroom.exercises",
    "IPython.core.magics",
    "IPython.core.completerlib",
)
_MEMORY = 2**31  # bytes. A loop that fills them meets a MemoryError, and harms no other program.
_MOST_PRINTED = 20_000  # characters kept of one cell's printed text
_MOST_OUTPUTS = 200  # kept of one cell's figures and other displays
_MOST_TIME_OUTS = 2  # in one cell, after which its other statements are left out

_outputs: list[dict[str, Any]] = []  # of the running cell, in the notebook's format


class _Stream(io.TextIOBase):
    """Stands in for stdout or stderr."""

    encoding = "utf-8"

    def __init__(self, name: str) -> None:
        self.name = name

    def write(self, text: str) -> int:
        own = next((out for out in _outputs if out.get("name") == self.name), None)
        if own is None and text:
            own = {"output_type": "stream", "name": self.name, "text": ""}
            _outputs.append(own)
        if own is not None and len(own["text"]) < _MOST_PRINTED:
            own["text"] += text[:_MOST_PRINTED]
        return len(text)


class _Results(DisplayHook):
    def write_output_prompt(self) -> None:
        pass

    def write_format_data(self, format_dict: Any, md_dict: Any = None) -> None:
        _outputs.append(_displayed("execute_result", format_dict) | {"execution_count": None})


class _Displays(DisplayPublisher):
    def publish(self, data: Any, *_: Any, **__: Any) -> None:
        if len(_outputs) < _MOST_OUTPUTS:
            _outputs.append(_displayed("display_data", data))

    def clear_output(self, wait: bool = False) -> None:
        pass


class _Shell(InteractiveShell):
    """IPython as a notebook's kernel has it, but without the kernel's sockets."""

    homework_marking: Marking
    goes_on = False  # with a cell's next statement, after an error in one part of an answer
    time_outs = 0  # in the running cell

    async def run_code(self, *arguments: Any, **options: Any) -> bool:
        """Run one statement. Returns whether to leave out the rest of its cell."""
        has_failed = await super().run_code(*arguments, **options)
        return has_failed and not (self.goes_on and self.time_outs < _MOST_TIME_OUTS)

    def enable_gui(self, gui: str | None = None) -> None:
        pass

    def _showtraceback(self, etype: Any, evalue: Any, stb: Any) -> None:
        _add_error(etype.__name__, str(evalue)[:_MOST_PRINTED], stb)


def main(may_fork: bool) -> None:
    for module in _PRELOADED:
        importlib.import_module(module)
    while os.read(0, 1):
        if not may_fork:
            _run_job()
        if not (child := os.fork()):
            os.setpgid(0, 0)
            _run_job()
        os.waitpid(child, 0)
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)  # whatever the copy has left running
        os.write(1, b'\n{"ended": true}\n')


def _run_job() -> None:
    """Run one copy, and end the process."""
    try:
        job = json.loads(sys.stdin.buffer.readline())
        channel = _take_over_streams()
        _send(channel, pid=os.getpid())
        shell = _start_shell(job["folder"], Marking(**job["marking"]))
        for cell in job["cells"]:
            _outputs.clear()
            _run_cell(shell, cell, channel)
            _send(channel, cell=cell["id"], outputs=_outputs)
    finally:
        os._exit(0)


def _take_over_streams() -> TextIO:
    """Gives the way back to the runner, which nothing that the copy prints can then reach."""
    channel = os.fdopen(os.dup(1), "w", encoding="ascii")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.stdout, sys.stderr = _Stream("stdout"), _Stream("stderr")
    return channel


def _start_shell(folder: str, marking: Marking) -> _Shell:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # A lower limit is in force already.
            resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY))
    os.chdir(folder)
    sys.path.append(folder)  # A module that was handed in with the copy can be imported.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    config = Config({"HistoryManager": {"enabled": False}})
    shell = _Shell.instance(
        config=config,
        ipython_dir=os.path.join(os.path.dirname(folder), "ipython"),
        displayhook_class=_Results,
        display_pub_class=_Displays,
        xmode="Plain",
    )
    shell.homework_marking = marking
    return shell


def _run_cell(shell: _Shell, cell: dict[str, Any], channel: TextIO) -> None:
    shell.goes_on = cell["is_students"] and shell.homework_marking.rule == BY_PARTS
    shell.time_outs = 0
    source = cell["source"]
    _send(channel, timeout=cell["timeout"])
    with suppress(KeyboardInterrupt), _interrupted_after(cell["timeout"], shell):
        if shell.goes_on:
            with suppress(Exception):  # IPython itself then says what is wrong with the cell.
                source = with_syntax_errors_confined(shell.transform_cell(source))
        shell.run_cell(source, store_history=True)
    if shell.time_outs:
        _add_error("CellTimeoutError", "", ["CellTimeoutError: the cell ran out of time"])


@contextmanager
def _interrupted_after(seconds: float | None, shell: _Shell) -> Iterator[None]:
    """Interrupt the block each time that `seconds` have passed, and count the interruptions."""
    is_done = threading.Event()

    def watch() -> None:
        while not is_done.wait(seconds):
            shell.time_outs += 1
            if sys.platform == "win32":
                _thread.interrupt_main()
            else:  # A real signal also ends a sleep.
                signal.pthread_kill(main_thread, signal.SIGINT)

    main_thread = threading.get_ident()
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        is_done.set()
        watcher.join()


def _displayed(kind: str, data: dict[str, Any]) -> dict[str, Any]:
    return {"output_type": kind, "data": data, "metadata": {}}


def _add_error(name: str, message: str, traceback: list[str]) -> None:
    _outputs.append(
        {"output_type": "error", "ename": name, "evalue": message, "traceback": traceback}
    )


def _send(channel: TextIO, **message: Any) -> None:
    print(json.dumps(message, default=_as_json), file=channel, flush=True)


def _as_json(value: Any) -> str:
    """A notebook stores a picture's bytes in base 64."""
    return base64.b64encode(value).decode() if isinstance(value, bytes) else str(value)


if __name__ == "__main__":
    main(may_fork="--fork" in sys.argv)
