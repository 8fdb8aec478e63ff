"""Run code that a student wrote, and come back even if it never returns or calls sys.exit().

The code runs in a thread of its own while the caller waits. Unlike an alarm signal, that works on
Windows and in any thread. Unlike a trace function, it does not slow the code. It cannot stop one
endless operation that never lets another thread run, such as 9**9**9.
"""

import contextvars
import ctypes
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

Result = TypeVar("Result")

# Seconds for one call. A likelihood needs milliseconds, even on a busy computer.
TIME_LIMIT = 6.0
# The caller counts its waits instead of reading a clock, so a laptop may sleep during a call.
_WAITS = 60


class StoppedError(ValueError):
    """A function did not return in time, or called sys.exit(). The message is for its author."""


class _Worker(threading.Thread):
    def __init__(self, work: Callable[[], Any]) -> None:
        super().__init__(daemon=True)
        self.work = work
        self.context = contextvars.copy_context()  # it holds numpy's error settings
        self.result: Any = None
        self.error: BaseException | None = None
        self.finished_calls = 0
        self.is_in_call = False
        self.is_abandoned = False

    def run(self) -> None:
        try:
            self.result = self.context.run(self.work)
        except BaseException as error:
            self.error = error

    def abandon(self) -> None:
        """Raise SystemExit in the thread, so that an endless loop does not keep running."""
        self.is_abandoned = True
        if self.ident is not None and self.is_alive():
            raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
            raise_in_thread(ctypes.c_ulong(self.ident), ctypes.py_object(SystemExit))


def watched(work: Callable[[], Result]) -> Result:
    """Do `work`, in which each `timed` call has the time limit. Its errors pass through."""
    worker = _Worker(work)
    try:
        worker.start()
        _wait_for(worker)
    finally:  # also when the user interrupts the kernel
        worker.abandon()
    if isinstance(worker.error, SystemExit):
        raise StoppedError(
            "Your function calls `sys.exit()` or `exit()`, which tries to end Python. "
            "Use `return` to give its value."
        )
    if worker.error is not None:
        raise worker.error
    return worker.result


def is_watched() -> bool:
    """Whether this is our own code, running inside `watched`."""
    thread = threading.current_thread()
    return isinstance(thread, _Worker) and not thread.is_in_call


def timed(function: Callable[..., Result], /, *arguments: Any, **named: Any) -> Result:
    """One call of a student's function. It must be made inside `watched`."""
    worker = cast(_Worker, threading.current_thread())
    if worker.is_abandoned:
        raise SystemExit
    worker.is_in_call = True
    try:
        return function(*arguments, **named)
    finally:
        worker.is_in_call = False
        worker.finished_calls += 1


def _wait_for(worker: _Worker) -> None:
    waits = 0
    while waits < _WAITS:
        finished_calls = worker.finished_calls
        worker.join(TIME_LIMIT / _WAITS)
        if not worker.is_alive():
            return
        is_same_call = worker.is_in_call and worker.finished_calls == finished_calls
        waits = waits + 1 if is_same_call else 0
    raise StoppedError(
        f"Your function did not return within {TIME_LIMIT:g} seconds, so it was stopped. "
        "Look for a loop that never ends."
    )
