"""Explorers in a real kernel, spoken to as JupyterLab speaks to it."""

import base64

import pytest
from jupyter_client.manager import start_new_kernel

pytestmark = pytest.mark.slow

WIDGET = "application/vnd.jupyter.widget-view+json"
CELL = "made.append(lt.explore.exponential_likelihood()); made[-1]"
OPEN = "print([bool(explorer.controls) for explorer in made])"


@pytest.fixture(scope="module")
def client():
    manager, client = start_new_kernel()
    yield client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.fixture
def run(client):
    def run(code, **metadata):
        request = client.session.msg("execute_request", {"code": code, "silent": False})
        client.shell_channel.send(request | {"metadata": metadata})
        outputs = []
        while True:
            reply = client.get_iopub_msg(timeout=120)
            assert reply["msg_type"] != "error", reply["content"]
            if reply["parent_header"].get("msg_id") != request["msg_id"]:
                continue
            if reply["content"].get("execution_state") == "idle":
                return outputs
            if reply["msg_type"] in ("display_data", "execute_result", "stream"):
                outputs.append(reply["content"])

    run("import lifetime_teach as lt; made = []")
    return run


def test_one_output_holds_the_widget_a_small_still_and_the_numbers(run):
    (output,) = run(CELL)
    assert set(output["data"]) == {WIDGET, "image/png", "text/plain"}
    assert "θ̂ = 4.6" in output["data"]["text/plain"]
    assert len(base64.b64decode(output["data"]["image/png"])) < 60_000
    assert "log-likelihood" in output["metadata"]["image/png"]["alt"]


def test_a_second_run_closes_the_explorers_of_that_cell_only(run):
    run(CELL, cellId="a")
    run(f"{CELL}.widget\n{CELL}", cellId="b")
    run(CELL, cellId="a")
    assert run(OPEN)[0]["text"] == "[False, True, True, True]\n"
    run(CELL, cellId="c", deletedCells=["b"])
    assert run(OPEN)[0]["text"] == "[False, False, False, True, True]\n"


def test_without_cell_ids_twin_cells_both_live_but_re_runs_do_not_pile_up(run):
    for _ in range(6):
        run(CELL)
    assert run(OPEN)[0]["text"] == "[False, False, True, True, True, True]\n"
