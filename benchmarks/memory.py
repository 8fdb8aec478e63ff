"""A kernel's memory over 1,000 slider moves and 50 re-runs of an explorer's cell.

    python -m benchmarks.memory [NAME ...]

Sizes are the kernel's resident memory in MB. Each pair is after a warm-up and at the end.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import psutil
from jupyter_client import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

SETUP = """
import gc, ipywidgets, numpy as np, lifetime_teach as lt

def move(explorer, times):
    slider = next(iter(explorer.controls.values()))
    for position in np.random.default_rng(times).uniform(slider.min, slider.max, times):
        slider.value = slider.base**position if hasattr(slider, "base") else position
"""
OPEN_WIDGETS = "len(ipywidgets.Widget.get_manager_state()['state'])"


@contextmanager
def kernel() -> Iterator[tuple[BlockingKernelClient, psutil.Process]]:
    manager, client = start_new_kernel()
    client.session.metadata = {"cellId": "one"}  # as JupyterLab names the cell that it runs
    try:
        yield client, psutil.Process(manager.provisioner.pid)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def run(client: BlockingKernelClient, code: str, **expressions: str) -> dict[str, str]:
    reply = client.execute_interactive(
        code, user_expressions=expressions, output_hook=lambda message: None
    )["content"]
    if reply["status"] != "ok":
        raise RuntimeError("\n".join(reply["traceback"]))
    return {name: shown["data"]["text/plain"] for name, shown in reply["user_expressions"].items()}


def measure(name: str) -> str:
    with kernel() as (client, process):

        def after(code: str, repeats: int = 1) -> tuple[float, str]:
            for _ in range(repeats):
                run(client, code)
            widgets = run(client, "gc.collect();", widgets=OPEN_WIDGETS)["widgets"]
            return process.memory_info().rss / 1e6, widgets

        cell = f"explorer = lt.explore.{name}()\nexplorer"
        run(client, SETUP)
        run(client, cell)
        moves = after("move(explorer, 100)"), after("move(explorer, 1000)")
        runs = after(cell, 10), after(cell, 50)
    pairs = [f"{first[0]:.0f} to {last[0]:.0f}" for first, last in (moves, runs)]
    return f"{name:28}{pairs[0]:>14}{pairs[1]:>14}{f'{moves[0][1]} to {runs[1][1]}':>14}"


if __name__ == "__main__":
    print(f"{'explorer':28}{'1,000 moves':>14}{'50 re-runs':>14}{'open widgets':>14}")
    for name in sys.argv[1:] or ["exponential_likelihood", "log_location_scale"]:
        print(measure(name), flush=True)
