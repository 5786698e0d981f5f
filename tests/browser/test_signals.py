import pytest
from playwright.sync_api import expect

from tests.support import bodies, files
from tests.support.pages import audit, wait_for_reload


@pytest.fixture(scope="module")
def fused(api, tmp_path_factory):
    folder = bodies.write_fused_study(
        tmp_path_factory.mktemp("fused") / "lesson", 6, with_video=True
    )
    return api.import_study(files.zipped(folder), name="Armbands")


def choose(page, study, method):
    page.goto(f"/studies/{study}/settings/")
    page.get_by_text("How recordings are scored").click()
    page.get_by_label(f"{method}:").check()
    page.get_by_role("button", name="Save").first.click()
    page.locator(".notice.success").wait_for()
    wait_for_reload(page)


def test_lanes_draw_under_the_video_and_follow_it(page, api, fused):
    study, video = fused
    choose(page, study, "fusion")
    page.goto(f"/videos/{video}/")
    expect(page.locator(".lane .chart[data-drawn]")).to_have_count(7)
    agreement = page.locator("[data-lane=agreement] .chart")
    agreement.press("ArrowUp")
    expect(page.locator("#chart")).to_have_attribute("aria-valuenow", "5")
    audit(page, "lanes")

    choose(page, study, "user-state")
    page.goto(f"/videos/{video}/")
    expect(page.locator("[data-lane=states] .keys .name")).to_have_text(["high", "low"])
    expect(page.locator(".curve:has(#chart)")).to_contain_text("State score")
    session = api.get("sessions/", video=video)["results"][0]
    assert session["lanes"] == ["skin_level", "skin_response", "heat_flux", "heart"]
    page.goto(f"/sessions/{session['id']}/")
    expect(page.locator(".lane .chart[data-drawn]")).to_have_count(5)
    audit(page, "session-lanes")


def test_the_features_page_maps_the_labels_and_ranks_the_bands(page, fused):
    study, _ = fused
    page.goto(f"/studies/{study}/features/")
    page.get_by_role("button", name="Map the labels").click()
    expect(page.locator(".maps figcaption")).to_have_text(["high", "low"])
    page.get_by_role("button", name="Rank the features").click()
    expect(page.get_by_text("Without gamma", exact=True)).to_be_visible()
    audit(page, "features")
