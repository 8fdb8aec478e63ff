"""Messy files brought through lesson 13 in JupyterLab."""

import ipywidgets
import pandas as pd
import pytest
from playwright.sync_api import expect

from tools import browser as driver

LESSON = "13_your_own_data.ipynb"


@pytest.mark.slow
def test_upload_paste_and_settle_a_doubt(page, tmp_path):
    workbook = tmp_path / "valves.xlsx"
    pd.DataFrame({"Tid (timer)": [5, 7, 9], "Sensurert": ["nei", "ja", "nei"]}).to_excel(workbook)
    command = [*driver.COMMAND, *driver.LAB_OPTIONS]
    with driver.serve(command, tmp_path) as address:
        base, _, token = address.partition("/lab")
        driver.open_notebook(page, f"{base}/lab/tree/{LESSON}?{token.partition('?')[2]}")
        driver.run_all(page)
        explorer = page.locator(".lt-explorer")

        def shows(text):
            expect(explorer).to_contain_text(text, timeout=driver.PATIENCE * 1000)

        def upload(path):
            with page.expect_file_chooser() as chooser:
                explorer.get_by_role("button", name="Upload a file").click()
            chooser.value.set_files(path)

        shows("19 units: 17 failed")
        upload(next(tmp_path.rglob("simulated_pumps.csv")))
        shows("'Status' holds 1 and 2")
        explorer.get_by_role("button", name="1 means censored").click()
        shows("60 units: 34 failed")

        explorer.locator("textarea").fill("<b>$a$\ttime\n5.5\t1,5\n6.5\t2+\n7.5\t4\n8.5\t6")
        explorer.get_by_role("button", name="Read the box").click()
        shows("4 units: 3 failed")
        shows("Columns not used: '<b>$a$'")

        (large := tmp_path / "large.csv").write_text("time\n" + "5\n" * 6_000_000)
        upload(large)
        expect(explorer.get_by_text("larger than 10 MB")).to_be_visible()
        upload(workbook)
        shows("3 units: 2 failed")
        expect(explorer.get_by_text("larger than 10 MB")).to_be_hidden()
        driver.drag(page, explorer.locator(".lt-main"), 1.0)
        # The slider of ipywidgets 7 rounds its own length down, and can stop a step short.
        shows("89% have failed by" if ipywidgets.__version__ < "8" else "90% have failed by")
