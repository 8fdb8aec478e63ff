import ast

import matplotlib
import pytest
from IPython.core.inputtransformer2 import TransformerManager

from tools.release import RECORDS, RELEASES
from tools.release.folders import unpack


@pytest.fixture(params=[pytest.param(RELEASES[0], marks=pytest.mark.slow), *RELEASES[1:]])
def release(request):
    return request.param


@pytest.fixture
def stored(release, tmp_path):
    """A folder with what users of a release have: workbook/, course/ and inbox/."""
    unpack(RECORDS / release / "folders.tar.xz", tmp_path)
    return tmp_path


@pytest.fixture
def run_cell(monkeypatch):
    """Runs one cell after another. Returns the value of the last line, shown as Jupyter would."""
    matplotlib.use("agg")
    from matplotlib import pyplot

    monkeypatch.setattr(pyplot, "show", lambda: None)
    namespace = {"display": repr}

    def run(source):
        body = ast.parse(TransformerManager().transform_cell(source)).body
        last = body.pop().value if body and isinstance(body[-1], ast.Expr) else ast.Constant(None)
        exec(compile(ast.Module(body, []), "<cell>", "exec"), namespace)
        last_line = ast.fix_missing_locations(ast.Expression(last))
        value = eval(compile(last_line, "<cell>", "eval"), namespace)
        getattr(value, "_repr_html_", value.__repr__)()
        pyplot.close("all")
        return value

    return run
