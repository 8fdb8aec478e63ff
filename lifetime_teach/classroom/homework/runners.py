"""Running copies side by side, one on each core, so that none can stop or see another."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, TypeVar

from .marking import Marking

T = TypeVar("T")
Outputs = dict[str, list[dict[str, Any]]]  # by cell ID, for the cells that ran to their end

CAN_FORK = sys.platform == "linux"  # On macOS, the system's own libraries do not survive a fork.
# A cell is interrupted at its time limit, and again for each further part that never ends.
# One that ignores this is killed.
_LIMITS_BEFORE_KILL = 3
_GRACE = 10  # seconds
_ENVIRONMENT = {
    "NBGRADER_EXECUTION": "autograde",
    "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    "OPENBLAS_NUM_THREADS": "1",  # Every core has a copy of its own.
    "OMP_NUM_THREADS": "1",
}


@dataclass(frozen=True)
class Cell:
    """A code cell to run. `timeout` is in seconds, or None for no limit."""

    id: str
    source: str
    timeout: float | None
    is_students: bool


@dataclass(frozen=True)
class Job:
    """A copy to run, with the files that are to lie beside it, by their relative paths."""

    cells: list[Cell]
    files: dict[str, bytes]
    marking: Marking


def run_all(jobs: Iterable[tuple[T, Job]]) -> Generator[tuple[T, Outputs], None, None]:
    """Run the jobs, and yield each one's tag and outputs as it ends. Closing this stops all."""
    runners = [_Runner() for _ in range(_cores())]
    idle, waiting = list(runners), iter(jobs)
    running: dict[Future[Outputs], tuple[T, _Runner]] = {}

    def start_more() -> None:
        while idle and (following := next(waiting, None)):
            tag, job = following
            runner = idle.pop()
            running[threads.submit(runner.run, job)] = tag, runner

    threads = ThreadPoolExecutor(len(runners))
    try:
        start_more()
        while running:
            # Windows lets Ctrl+C through only between waits.
            for ended in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                tag, runner = running.pop(ended)
                idle.append(runner)
                start_more()
                yield tag, ended.result()
    finally:
        for runner in runners:
            runner.stop()
        threads.shutdown()
        for runner in runners:
            runner.close()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Runner:
    """Gives one job at a time to a process of `worker.py`."""

    def __init__(self) -> None:
        self._worker: subprocess.Popen[bytes] | None = None
        self._copy_pid: int | None = None
        self._is_stopped = False
        self._lock = threading.Lock()

    def run(self, job: Job) -> Outputs:
        with tempfile.TemporaryDirectory(prefix="copy-", ignore_cleanup_errors=True) as scratch:
            # As deep as in a course's folder, so that "../../.." leads to nothing.
            folder = Path(scratch, "grading", "copy", "files")
            folder.mkdir(parents=True)
            for name, content in job.files.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(content)
            cells = [asdict(cell) for cell in job.cells]
            return self._exchange(
                {"folder": str(folder), "cells": cells, "marking": asdict(job.marking)}
            )

    def stop(self) -> None:
        """End the running job, from another thread, and take no more."""
        with self._lock:
            self._is_stopped = True
            self._kill_copy()
            if self._worker:
                self._worker.kill()

    def close(self) -> None:
        """Close the pipes to a worker that has ended."""
        if self._worker:
            with suppress(OSError), self._worker:
                self._worker = None

    def _exchange(self, job: dict[str, Any]) -> Outputs:
        outputs: Outputs = {}
        with self._lock:
            if self._is_stopped:
                return outputs
            worker = self._worker = self._worker or _start_worker()
        killer = None
        assert worker.stdin and worker.stdout
        with suppress(OSError):  # The worker has ended, and the copy is then not graded.
            worker.stdin.write(f"\n{json.dumps(job)}\n".encode())
            worker.stdin.flush()
        for message in map(_message, worker.stdout):
            if killer:
                killer.cancel()
            if "ended" in message:
                break
            if "pid" in message and self._copy_pid is None:
                self._copy_pid = message["pid"]
                if self._is_stopped:
                    self._kill_copy()
            elif "outputs" in message:
                outputs[message["cell"]] = message["outputs"]
            elif seconds := message.get("timeout"):
                killer = threading.Timer(_LIMITS_BEFORE_KILL * seconds + _GRACE, self._kill_copy)
                killer.start()
        else:  # The worker has ended too.
            self.close()
        if killer:
            killer.cancel()
        self._copy_pid = None
        return outputs

    def _kill_copy(self) -> None:
        if (pid := self._copy_pid) is None:
            return
        with suppress(OSError):  # It has just ended.
            if sys.platform == "win32":
                os.kill(pid, signal.SIGTERM)
            else:
                os.killpg(pid, signal.SIGKILL)


def _start_worker() -> subprocess.Popen[bytes]:
    environment = {k: v for k, v in os.environ.items() if k not in ("PWD", "OLDPWD")}
    # With -P, no file in the temporary folder can pass for a module.
    command = [sys.executable, "-P", "-m", f"{__package__}.worker"]
    return subprocess.Popen(
        [*command, "--fork"] if CAN_FORK else command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=tempfile.gettempdir(),
        env=environment | _ENVIRONMENT,
        start_new_session=True,  # Ctrl+C must not reach a copy, where it would cost marks.
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _message(line: bytes) -> dict[str, Any]:
    try:
        return dict(json.loads(line))
    except (ValueError, TypeError):  # A copy was killed in the middle of a line.
        return {}
