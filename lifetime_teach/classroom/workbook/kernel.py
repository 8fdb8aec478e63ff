"""Makes Jupyter run notebooks with the Python that this package is installed in."""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path


@contextmanager
def own_kernel() -> Iterator[None]:
    """Within the block, the kernel called "python3" is this Python.

    A kernel of that name left by another installation would otherwise win, and lack our package.
    """
    # An older ipykernel imports its debugger here, which would warn in the student's terminal.
    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")
    from ipykernel.kernelspec import write_kernel_spec

    with tempfile.TemporaryDirectory(prefix="lifetime-teach-") as folder:
        write_kernel_spec(Path(folder, "kernels", "python3"))
        with searched_first("JUPYTER_PATH", folder):
            yield


@contextmanager
def searched_first(variable: str, folder: str | Path) -> Iterator[None]:
    """Within the block, the search path in this environment variable begins with `folder`."""
    before = os.environ.get(variable)
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), before]))
    try:
        yield
    finally:
        del os.environ[variable]
        if before is not None:
            os.environ[variable] = before


def check_widgets() -> None:
    """Refuse an installation whose sliders the browser could not draw.

    ipywidgets 7.7.1, which Colab has, lets pip pair it with any jupyterlab_widgets.
    """
    from packaging.specifiers import SpecifierSet

    widgets = version("ipywidgets")
    if widgets.startswith("7.") and version("jupyterlab_widgets") not in SpecifierSet("~=1.1.11"):
        raise ValueError(
            f"No slider would show: ipywidgets {widgets} does not work in JupyterLab 4 with "
            f"jupyterlab_widgets {version('jupyterlab_widgets')}. Fix that with\n"
            f'  "{sys.executable}" -m pip install "jupyterlab_widgets~=1.1.11"'
        )
