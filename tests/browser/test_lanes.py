import pytest
from playwright.sync_api import expect

from analysis.recordings.simulated_viewers import Planted
from tests.support import files, no_device
from tests.support.pages import audit, wait_for_reload


@pytest.fixture(scope="module")
def video(api, tmp_path_factory):
    cuts = {"Lesson": no_device.viewers(), "New cut": no_device.viewers(Planted(), 12, seed=1)}
    folder = no_device.write_study(tmp_path_factory.mktemp("bare") / "study", cuts, with_video=True)
    study, _ = api.import_study(files.zipped(folder), name="No headset")
    return next(
        v["id"] for v in api.get("videos/", study=study)["results"] if v["name"] == "Lesson"
    )


def test_an_audience_with_no_device_gets_an_answer_lanes_and_a_comparison(page, video, tmp_path):
    page.goto(f"/videos/{video}/")
    wait_for_reload(page)
    expect(page.locator(".headline")).to_contain_text("said their mind was elsewhere")
    page.get_by_text("Already published?").click()
    retention = no_device.write_retention(tmp_path / "All.csv", drop_at=27)
    page.locator("form[action$='/retention/'] input[type=file]").set_input_files(retention)
    page.get_by_role("button", name="Save the curve").click()
    expect(page.locator(".lane .chart[data-drawn]")).to_have_count(8)
    expect(page.locator(".verdicts .supports").first).to_be_visible()
    page.locator("[data-lane=skipped] .chart").press("ArrowUp")
    expect(page.locator("[data-lane=retention] .chart")).to_have_attribute("aria-valuenow", "5")
    audit(page, "no-device-results")

    page.goto(f"/videos/{video}/compare/")
    page.get_by_role("button", name="Compare the versions").click()
    page.get_by_role("link", name="Skipped", exact=True).click()
    expect(page.locator("#chart[data-drawn]")).to_contain_text("Skipped (%)")
    audit(page, "no-device-comparison")
