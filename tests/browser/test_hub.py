"""The configurations in hub/, on a real JupyterHub on loopback."""

import json
import os
import shutil
import time

import pytest
import requests
import yaml
from playwright.sync_api import expect

import lifetime_teach as lt
from lifetime_teach.classroom.workbook.folder import FOLDER_NAME
from lifetime_teach.classroom.workbook.shipped import lessons
from tools import browser as driver
from tools import hub as hubs

pytestmark = pytest.mark.slow
WAIT = {"timeout": driver.PATIENCE * 1000}
VALUES = yaml.safe_load(hubs.CONFIG.with_name("values.yaml").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def _proxy():
    if not shutil.which(hubs.PROXY):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{hubs.PROXY} is not on the PATH.")


def test_by_default_a_name_without_an_account_is_turned_away():
    with hubs.serve(real_logins=True) as hub, pytest.raises(requests.HTTPError, match="403"):
        hubs.Student(hub, "has-no-account").log_in(hub.password)


def test_a_student_logs_in_to_the_first_lesson_and_moves_a_slider(page):
    with hubs.serve() as hub:
        page.goto(hub.address)
        page.get_by_label("Username").fill("ada")
        page.get_by_label("Password").fill(hub.password)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Start the sliders").click()
        expect(page.locator(".lt-start button")).to_be_enabled(**WAIT)
        readout = page.locator(".lt-readout").first
        numbers = readout.text_content()
        driver.drag(page, page.locator(".lt-main").first, 0.8)
        expect(readout).not_to_have_text(numbers, **WAIT)
        expect(page.locator(".Toastify__toast")).to_have_count(0)
        assert (hub.homes / "ada" / FOLDER_NAME / lessons()[-1].name).is_file()
        (connection,) = hub.homes.glob("ada/**/runtime/kernel-*.json")
        assert json.loads(connection.read_bytes())["curve_publickey"]  # The kernel encrypts.


def test_the_charts_command_serves_the_workbook_and_ends_an_idle_kernel_under_an_open_tab():
    """The chart cannot run here, but its command for a student's server can."""
    user = VALUES["singleuser"]
    assert user["image"]["tag"] == lt.__version__
    *shell, script = user["cmd"]
    for option in script.partition("jupyterhub-singleuser")[2].split():
        assert option.replace("3600", "{IDLE}") in hubs.CONFIG.read_text(encoding="utf-8")
    script = script.replace("3600", "20") + ' --MappingKernelManager.cull_interval=1 "$@"'
    as_in_the_chart = (
        f"c.Spawner.cmd = {[*shell, script, 'sh']}\n"
        "c.Spawner.args = ['--allow-root']\n"
        "c.Spawner.notebook_dir = '~'\n"
    )
    with hubs.serve(as_in_the_chart) as hub:
        student = hubs.Student(hub, "ada")
        student.log_in(hub.password)
        student.run_lesson(user["defaultUrl"].removeprefix("/lab/tree/"))
        assert student.move_slider(0.2) != student.move_slider(0.8)
        (connection,) = hub.homes.glob("ada/**/runtime/kernel-*.json")
        assert json.loads(connection.read_bytes())["curve_publickey"]
        assert [kernel["connections"] for kernel in student.api("kernels")] == [1]
        deadline = time.monotonic() + driver.PATIENCE
        while student.api("kernels"):
            assert time.monotonic() < deadline, "The idle kernel was not ended."
            time.sleep(1)
