"""JupyterLab, started for a student: on the first lesson, with a quiet terminal."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr
from pathlib import Path
from urllib.parse import quote

from jupyterlab.labapp import LabApp

from .folder import course_of
from .kernel import own_kernel, searched_first

# Our toolbar button, and defaults that save often, turn off the news and make room for file names.
# They hold for this run only, and the user's own settings win over them.
_ADDITIONS = Path(__file__).parent / "jupyter"
_HOW_TO_STOP = "To stop, save your work in the browser (Ctrl+S), and then press Ctrl+C twice here."
_STDERR = 2
_LINES_OF_LOG = 12  # shown when Jupyter fails


def serve(folder: Path, options: list[str]) -> None:
    """Serve the working folder until interrupted. `options` are JupyterLab's own."""
    # The tabs that are open here are kept apart from those of the user's other work.
    os.environ.setdefault("JUPYTERLAB_WORKSPACES_DIR", str(folder / ".workspaces"))
    start = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{quote(course_of(folder).lessons[0].name)}",
    ]
    with (
        own_kernel(),
        searched_first("JUPYTER_PATH", _ADDITIONS),
        searched_first("JUPYTER_CONFIG_PATH", _ADDITIONS),
        nullcontext() if "--debug" in options else _log_only_on_failure(),
    ):
        server = LabApp.initialize_server([*start, *options])
        where = f"If no browser opens, go to {server.local_url}\n{_HOW_TO_STOP}"
        server.io_loop.add_callback(print, where, flush=True)  # once it is listening
        server.start()


@contextmanager
def _log_only_on_failure() -> Iterator[None]:
    """Hold back what Jupyter, its kernels and the browser log. On a failure, show its end."""
    terminal = os.dup(_STDERR)
    with tempfile.TemporaryFile("a+", encoding="utf-8", errors="replace") as log:
        os.dup2(log.fileno(), _STDERR)
        try:
            with redirect_stderr(log):
                yield
        except SystemExit:
            log.seek(0)
            print(*log.readlines()[-_LINES_OF_LOG:], sep="", end="")
            raise
        finally:
            os.dup2(terminal, _STDERR)
            os.close(terminal)
