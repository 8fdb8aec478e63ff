"""A JupyterHub for one class, on one Linux server. See docs/hub.md."""

import os
import sys
from importlib.resources import files
from pathlib import Path

c = get_config()  # noqa: F821

# Who gets in: the server's own accounts, with their passwords, if they are in one of these groups.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"lifetime", "lifetime-staff"}
c.PAMAuthenticator.admin_groups = {"lifetime-staff"}

# Only this machine can connect, so that no password crosses a network in the clear.
# To let the class in, put these three lines in its place:
#   c.JupyterHub.bind_url = "https://:443"
#   c.JupyterHub.ssl_cert = "/etc/letsencrypt/live/HOST/fullchain.pem"
#   c.JupyterHub.ssl_key = "/etc/letsencrypt/live/HOST/privkey.pem"
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# Each start copies the lessons that a student lacks. It overwrites nothing.
START = 'lifetime-teach copy ~/lifetime-workbook; exec jupyterhub-singleuser "$@"'
c.Spawner.cmd = ["sh", "-c", START, "sh"]
c.Spawner.notebook_dir = "~/lifetime-workbook"
c.Spawner.default_url = "/lab/tree/00_start.ipynb"
c.Spawner.http_timeout = 300  # seconds for a server to start, while the whole class arrives

additions = str(files("lifetime_teach.classroom.workbook") / "jupyter")
c.Spawner.environment = {
    "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    "OPENBLAS_NUM_THREADS": "1",  # Or each kernel starts a thread for every core.
    "JUPYTER_PATH": additions,  # the button "Start the sliders"
    "JUPYTER_CONFIG_PATH": additions,  # no news over the lesson
}

IDLE = 3600  # seconds
c.Spawner.args = [
    # Without this, any account on the server could read what a student's kernel sends.
    "--MappingKernelManager.transport_encryption=required",
    f"--MappingKernelManager.cull_idle_timeout={IDLE}",
    "--MappingKernelManager.cull_connected=True",  # Or an open tab keeps its kernel for ever.
    f"--ServerApp.shutdown_no_activity_timeout={IDLE}",  # counted once no kernel is left
]
