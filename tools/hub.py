"""A real JupyterHub on loopback, and students who use it with the requests that a browser sends.

The hub has the configuration in hub/, but for the log-in: one made-up password admits any name,
and all servers run as the present user. So it needs no accounts, and no root.
"""

import json
import secrets
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil
import requests
import websocket
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.base import (
    deserialize_msg_from_ws_v1,
    serialize_msg_to_ws_v1,
)

from .browser import free_port

CONFIG = Path(__file__).resolve().parents[1] / "hub" / "jupyterhub_config.py"
PROXY = "configurable-http-proxy"
PATIENCE = 900  # seconds; a whole class may be waiting for two cores

_WITHOUT_ACCOUNTS = """
c.JupyterHub.authenticator_class = "shared-password"
c.SharedPasswordAuthenticator.user_password = {password!r}
c.Authenticator.allow_all = True
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {homes!r} + "/{{username}}"
c.Spawner.args.append("--allow-root")
"""
_ON_FREE_PORTS = """
c.JupyterHub.bind_url = "http://127.0.0.1:{}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{}"
"""


@dataclass
class Hub:
    address: str
    password: str
    homes: Path
    process: psutil.Process


@contextmanager
def serve(more_config: str = "", *, real_logins: bool = False) -> Iterator[Hub]:
    """Start the hub in a temporary folder. Afterwards, stop it with all its servers and kernels."""
    if not shutil.which(PROXY):
        raise FileNotFoundError(f"JupyterHub needs {PROXY} on the PATH. See docs/hub.md.")
    with tempfile.TemporaryDirectory() as name, open(Path(name, "log"), "wb") as log:
        folder, password, ports = Path(name), secrets.token_hex(), [free_port() for _ in range(3)]
        config = CONFIG.read_text(encoding="utf-8") + _ON_FREE_PORTS.format(*ports)
        if not real_logins:
            config += _WITHOUT_ACCOUNTS.format(password=password, homes=str(folder / "homes"))
        (folder / CONFIG.name).write_text(config + more_config, encoding="utf-8")
        process = psutil.Popen(
            [sys.executable, "-m", "jupyterhub"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
        )
        try:
            _wait_until_running(process, Path(log.name))
            yield Hub(f"http://127.0.0.1:{ports[0]}", password, folder / "homes", process)
        finally:
            _stop(process)


def _wait_until_running(process: psutil.Popen, log: Path) -> None:
    deadline = time.monotonic() + PATIENCE
    while b"JupyterHub is now running" not in log.read_bytes():
        if process.poll() is not None or time.monotonic() > deadline:
            raise RuntimeError(f"The hub did not start:\n{log.read_text(errors='replace')}")
        time.sleep(0.2)


def _stop(hub: psutil.Popen) -> None:
    if hub.poll() is not None:
        return
    family = [hub, *hub.children(recursive=True)]
    hub.terminate()
    with suppress(psutil.TimeoutExpired):
        hub.wait(60)
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.kill()


class Student:
    """Logs in, runs a lesson and moves its first slider. Nothing is drawn."""

    def __init__(self, hub: Hub, name: str) -> None:
        self.hub, self.name = hub, name
        self.address = f"{hub.address}/user/{name}"
        self.http = requests.Session()
        self.http.trust_env = False  # Loopback needs no proxy.
        self.bytes_received = 0
        self._session = Session()
        self._widgets: dict[str, dict[str, Any]] = {}

    def log_in(self, password: str) -> None:
        """Fill in the form, and wait for JupyterLab's page."""
        form = f"{self.hub.address}/hub/login"
        self.http.get(form, timeout=PATIENCE)
        fields = {"username": self.name, "password": password, "_xsrf": self.http.cookies["_xsrf"]}
        page = self.http.post(form, fields, timeout=PATIENCE)
        deadline = time.monotonic() + PATIENCE
        while not page.url.startswith(self.address):
            page.raise_for_status()
            if time.monotonic() > deadline:
                raise TimeoutError(f"The server of {self.name} did not start.")
            time.sleep(1)
            page = self.http.get(page.url, timeout=PATIENCE)
        token = self.http.cookies.get("_xsrf", path=f"/user/{self.name}/")
        self.http.headers["X-XSRFToken"] = str(token)

    def api(self, path: str, body: Any = None) -> Any:
        method = "GET" if body is None else "POST"
        reply = self.http.request(method, f"{self.address}/api/{path}", json=body, timeout=PATIENCE)
        reply.raise_for_status()
        return reply.json()

    def run_lesson(self, name: str) -> None:
        """Open the student's copy in a kernel of its own, and run all its cells."""
        cells = self.api(f"contents/{name}")["content"]["cells"]
        tab = {"path": name, "type": "notebook", "kernel": {"name": "python3"}}
        self._connect(self.api("sessions", tab)["kernel"]["id"])
        for cell in cells:
            if cell["cell_type"] != "code":
                continue
            request = {"code": cell["source"], "silent": False, "stop_on_error": False}
            for kind, content in self._ask("execute_request", request, cellId=cell["id"]):
                if kind == "comm_open":
                    self._widgets[content["comm_id"]] = content["data"]["state"]
                elif kind == "comm_msg" and content["comm_id"] in self._widgets:
                    self._widgets[content["comm_id"]].update(content["data"].get("state", {}))
                elif kind == "error" and "raises-exception" not in cell["metadata"].get("tags", []):
                    raise RuntimeError(f"{name}: {content['ename']}: {content['evalue']}")

    def move_slider(self, fraction: float) -> str:
        """Put the first explorer's main slider at this part of its track. Returns the picture."""
        slider_id, slider = self._first("lt-main")
        picture_id, _ = self._first("lt-front")
        steps = round(fraction * (slider["max"] - slider["min"]) / slider["step"])
        value = slider["min"] + steps * slider["step"]
        state = {"value": slider["base"] ** value if "base" in slider else value}
        data = {"method": "update", "state": state, "buffer_paths": []}
        pictures = [
            content["data"]["state"]["value"]
            for kind, content in self._ask("comm_msg", {"comm_id": slider_id, "data": data})
            if kind == "comm_msg" and content["comm_id"] == picture_id
        ]
        if not pictures or "lt-error" in pictures[-1]:
            raise RuntimeError(f"{self.name} got no picture for {state}.")
        return pictures[-1]

    def _first(self, css_class: str) -> tuple[str, dict[str, Any]]:
        for widget_id, state in self._widgets.items():
            if css_class in state.get("_dom_classes", ()):
                return widget_id, state
        raise ValueError("This lesson has no explorer with a slider.")

    def _connect(self, kernel_id: str) -> None:
        address = f"{self.address}/api/kernels/{kernel_id}/channels"
        self._socket = websocket.create_connection(
            f"{address.replace('http', 'ws', 1)}?session_id={self._session.session}",
            cookie=self.http.prepare_request(requests.Request("GET", address)).headers["Cookie"],
            subprotocols=["v1.kernel.websocket.jupyter.org"],
            http_no_proxy=["127.0.0.1"],
            timeout=PATIENCE,
        )

    def _ask(
        self, kind: str, content: dict[str, Any], **metadata: str
    ) -> list[tuple[str, dict[str, Any]]]:
        """Send a message to the kernel, and give all that it publishes until it is idle again."""
        request = self._session.msg(kind, content, metadata=metadata)
        self._socket.send_binary(serialize_msg_to_ws_v1(request, "shell", self._session.pack))
        published: list[tuple[str, dict[str, Any]]] = []
        while True:
            frame = self._socket.recv()
            self.bytes_received += len(frame)
            _, parts = deserialize_msg_from_ws_v1(frame)
            header, parent, _, said = map(json.loads, parts[:4])
            if parent.get("msg_id") != request["msg_id"]:
                continue
            if said.get("execution_state") == "idle":
                return published
            published.append((header["msg_type"], said))
