import subprocess
import sys

import nbformat
from nbclient import NotebookClient

from lifetime_teach.classroom.workbook.kernel import own_kernel

SETUP = "import lifetime_teach as lt; fit = lt.fit(lt.datasets.pike_rats(), 'weibull')"
PICTURES_BY_CELL = [
    (SETUP, 0),
    ("lt.plots.survival(fit);", 1),
    ("lt.plots.hazard(fit)", 1),
    ("ax = lt.plots.density(fit); lt.plots.density(fit.model, ax=ax);", 1),
    ("fit.loglik;", 0),
    ("ax.figure", 1),
    ("lt.plots.hazard(fit); lt.plots.density(fit)", 2),
    ("try: lt.plots.survival(fit, band='x')\nexcept ValueError: pass", 0),
    ("import matplotlib.pyplot as plt; lt.plots.hazard(fit, ax=plt.subplots()[1]);", 1),
    ("lt.plots.overview(fit)", 1),
]


def test_a_notebook_shows_each_figure_once_with_a_description():
    cells = [nbformat.v4.new_code_cell(source) for source, _ in PICTURES_BY_CELL]
    with own_kernel():
        cells = NotebookClient(nbformat.v4.new_notebook(cells=cells)).execute().cells
    assert [(cell.source, len(cell.outputs)) for cell in cells] == PICTURES_BY_CELL
    assert all("image/png" in output.data for cell in cells for output in cell.outputs)
    assert "Kaplan–Meier" in cells[1].outputs[0].metadata["image/png"]["alt"]


def test_a_script_saves_a_figure_without_pyplot_or_changed_settings(tmp_path):
    script = f"""
import sys, matplotlib
before = dict(dict.items(matplotlib.rcParams))
{SETUP}
lt.plots.probability(fit).figure.savefig("plot.pdf")
assert "matplotlib.pyplot" not in sys.modules and "IPython" not in sys.modules
assert before == dict(dict.items(matplotlib.rcParams))
"""
    subprocess.run([sys.executable, "-W", "error", "-c", script], cwd=tmp_path, check=True)
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
