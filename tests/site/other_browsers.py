"""Firefox and WebKit under Selenium, and a static host. Playwright drives only its own builds."""

import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from selenium import webdriver

# Selenium cannot report a page's errors in these browsers, so the host adds this to each page.
NOTE_ERRORS = b"""<script>
window.faults = [];
addEventListener("error", (event) => faults.push(event.message ?? event.target.src), true);
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
</script>"""


def has_webkit():
    return all(map(shutil.which, ["WebKitWebDriver", "Xvfb"]))


@contextmanager
def webkit():
    """WebKitGTK, which has Safari's engine. It needs a screen, so it gets a virtual one."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as screen:
        try:
            environment = os.environ | {"DISPLAY": f":{int(screen.stdout.readline())}"}
            driver = shutil.which("WebKitWebDriver")
            service = webdriver.WebKitGTKService(driver, env=environment)
            with webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service) as browser:
                yield browser
        finally:
            screen.terminate()


class _Host(SimpleHTTPRequestHandler):
    def do_GET(self):
        path = self.translate_path(self.path)
        if not path.endswith(".html") or not os.path.isfile(path):
            return super().do_GET()
        with open(path, "rb") as file:
            page = file.read().replace(b"<title>", NOTE_ERRORS + b"<title>", 1)
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.send_header("Content-Length", str(len(page)))
        self.end_headers()
        self.wfile.write(page)

    def log_message(self, *_):
        pass


@contextmanager
def hosted(site):
    """Serves the site as a folder of a static host, and gives its address."""
    handler = partial(_Host, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/{site.name}/"
        finally:
            server.shutdown()
