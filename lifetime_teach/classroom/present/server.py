"""Voilà, set up for one lecturer: our template, a token, and errors shown where they happen."""

import webbrowser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from tornado.ioloop import IOLoop
from traitlets.config import Config
from voila.app import Voila

from .screens import for_the_hall

TEMPLATE = Path(__file__).parent / "template"


class LectureHall(Voila):
    # Voilà runs as root unasked, but whoever needs the option for JupyterLab will give it here.
    flags = {**Voila.flags, "allow-root": ({}, "Accepted, and has no effect.")}  # noqa: RUF012

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths.insert(0, str(TEMPLATE))

    def launch_browser(self) -> None:
        # Voilà's own leaves out the token, and so lands on a login page. Like it, we must not
        # wait for a browser that runs in the terminal.
        address = f"{self.connection_url}?token={self.identity_provider.token}"
        IOLoop.current().run_in_executor(None, webbrowser.open, address)


def serve(path: Path, read: Callable[[], NotebookNode], options: list[str]) -> None:
    """Serve a notebook until interrupted. Each page load calls `read`, and runs what it gives.

    The kernel works in the folder of `path`.
    """

    def select_cells(request: Any, notebook: NotebookNode, cwd: str) -> NotebookNode:
        # Reading this sets a cookie. Without it, a closing page may not shut its kernel down.
        _ = request.xsrf_token
        return for_the_hall(read())

    config = Config()
    config.Voila.auto_token = True
    config.VoilaConfiguration.prelaunch_hook = select_cells
    config.VoilaConfiguration.show_tracebacks = True
    config.VoilaExecutor.allow_errors = True  # one broken cell must not stop the later screens
    LectureHall.launch_instance([str(path), *options], config=config)
