import pytest
from playwright.sync_api import expect

from tests.support import files, no_device
from tests.support.pages import audit, wait_for_reload


@pytest.fixture(scope="module")
def video(api, tmp_path_factory):
    folder = no_device.write_study(tmp_path_factory.mktemp("bare") / "study", with_video=True)
    return api.import_study(files.zipped(folder), name="No headset")[1]


def test_an_audience_with_no_device_gets_an_answer_and_its_lanes(page, video, tmp_path):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"/videos/{video}/")
    wait_for_reload(page)
    expect(page.locator(".headline")).to_contain_text("said their mind was elsewhere")
    expect(page.locator("[data-lane=wandering] #chart[data-drawn]")).to_be_in_viewport(ratio=1)
    page.get_by_text("Options").click()
    page.get_by_role("link", name="audience retention").click()
    retention = no_device.write_retention(tmp_path / "All.csv", drop_at=27)
    page.locator("form[action$='/retention/'] input[type=file]").set_input_files(retention)
    page.locator(".notice.success").wait_for()
    page.goto(f"/videos/{video}/")
    expect(page.locator(".lane .chart[data-drawn]")).to_have_count(8)
    expect(page.locator(".verdicts .supports").first).to_contain_text("Supported by")
    page.locator("[data-lane=skipped] .chart").press("ArrowUp")
    expect(page.locator("[data-lane=retention] .chart")).to_have_attribute("aria-valuenow", "5")
    audit(page, "no-device-results")
