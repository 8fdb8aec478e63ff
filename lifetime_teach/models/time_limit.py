"""Run code that a student wrote, and come back even if it never returns or calls sys.exit().

The code runs in a thread of its own while the caller waits. Unlike an alarm signal, that works on
Windows and in any thread. Unlike a trace function, it does not slow the code. It cannot stop one
endless operation that never lets another thread run, such as 9**9**9.
"""

import contextvars
import ctypes
import threading
from collections.abc import Callable, Sequence
from typing import Any

# Seconds for one call. A likelihood needs milliseconds, even on a busy computer.
TIME_LIMIT = 6.0
# The caller counts its waits instead of reading a clock, so a laptop may sleep during a call.
_WAITS = 60


class StoppedError(ValueError):
    """A function did not return in time, or called sys.exit(). The message is for its author."""


class _Worker(threading.Thread):
    def __init__(self, function: Callable[[Any], Any], arguments: Sequence[Any]) -> None:
        super().__init__(daemon=True)
        self.function = function
        self.arguments = arguments
        self.context = contextvars.copy_context()  # it holds numpy's error settings
        self.results: list[Any] = []
        self.error: BaseException | None = None
        self.abandoned = False

    def run(self) -> None:
        try:
            for argument in self.arguments:
                if self.abandoned:
                    return
                self.results.append(self.context.run(self.function, argument))
        except BaseException as error:
            self.error = error

    def abandon(self) -> None:
        """Raise SystemExit in the thread, so that an endless loop does not keep running."""
        self.abandoned = True
        if self.ident is not None and self.is_alive():
            raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
            raise_in_thread(ctypes.c_ulong(self.ident), ctypes.py_object(SystemExit))


def call_each(function: Callable[[Any], Any], arguments: Sequence[Any]) -> list[Any]:
    """`function` of each argument. The time limit holds for each call, and errors pass through."""
    worker = _Worker(function, arguments)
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
    return worker.results


def _wait_for(worker: _Worker) -> None:
    waits = 0
    while waits < _WAITS:
        finished_calls = len(worker.results)
        worker.join(TIME_LIMIT / _WAITS)
        if not worker.is_alive():
            return
        waits = waits + 1 if len(worker.results) == finished_calls else 0
    raise StoppedError(
        f"Your function did not return within {TIME_LIMIT:g} seconds, so it was stopped. "
        "Look for a loop that never ends."
    )
