"""From a dip on Results to a compared new cut."""

from dataclasses import replace

import numpy as np
from playwright.sync_api import expect

from tests.support import files, lessons
from tests.support.pages import audit, wait_for_reload

N_VIEWERS = 8
PLAYERS = "() => [...document.querySelectorAll('video')].map((v) => [v.currentTime, v.muted])"


def add_viewers(api, study, video, folder, attention, first_seed):
    for seed in range(first_seed, first_seed + N_VIEWERS):
        recording = files.write_recording(folder / f"{seed}.edf", seed, attention)
        api.post("sessions/", recording, video=video, code=f"v{seed}", **files.TIMES)
    api.wait_for_jobs(study)


def test_a_dip_leads_to_a_new_cut_that_is_compared_with_the_old(page, api, tmp_path):
    rng = np.random.default_rng(0)
    welcome, dull, summary = (lessons.scene("", "slides", rng, seconds) for seconds in (24, 16, 20))
    study = api.post("studies/", name="Two cuts")["id"]
    film = lessons.film(tmp_path / "Lesson.mp4", [welcome, dull, summary])
    old = api.post("videos/", film, study=study)["id"]
    add_viewers(api, study, old, tmp_path, np.repeat([1.0, 0.0, 1.0], [24, 16, 20]), 1)

    page.goto(f"/videos/{old}/")
    expect(page.get_by_text("Attention was lowest")).to_be_visible()
    page.get_by_role("link", name="Upload a new cut").first.click()
    audit(page, "new-cut")
    # The same file name, a shorter welcome, and other pictures where the dip was.
    scenes = [replace(welcome, seconds=14), replace(dull, look=1), summary]
    page.locator("input[type=file]").set_input_files(lessons.film(film, scenes))
    expect(page.get_by_role("heading", name="Confirm the matching segments")).to_be_visible()
    wait_for_reload(page)
    expect(page.get_by_label("Start of “Scene at 0:40”")).to_have_value("0:30")
    audit(page, "matching")
    page.get_by_role("button", name="Accept the segments").click()

    expect(page.locator("#answer")).to_have_text("The new cut has no viewers yet.")
    expect(page.locator("video")).to_have_count(2)
    expect(page.get_by_role("link", name="Invite viewers")).to_be_visible()
    expect(page.locator(".side .chart[data-drawn]")).to_have_count(2)
    audit(page, "compare-waiting")

    new = api.get("videos/", study=study)["results"][1]
    assert (new["name"], new["previous_cut"]) == ("Lesson (cut 2)", old)
    add_viewers(api, study, new["id"], tmp_path, np.ones(50), 101)
    for video in (old, new["id"]):
        page.goto(f"/videos/{video}/compare/")
        expect(page.locator("#answer")).to_contain_text("new cut held attention better in “Dip at")
    row = page.locator(".differences > li", has_text="Dip at")
    expect(row.locator(".badge")).to_have_text("Better")
    expect(row.locator(".because")).to_contain_text("Here: +")
    expect(page.locator(".side .chart[data-drawn]")).to_have_count(2)
    audit(page, "compare")

    row.get_by_role("button", name="Play").click()
    page.wait_for_function("() => [...document.querySelectorAll('video')].every((v) => !v.paused)")
    (old_s, old_muted), (new_s, new_muted) = page.evaluate(PLAYERS)
    assert 22 <= old_s < 42 and 12 <= new_s < 32 and (old_muted, new_muted) == (True, False)
    page.get_by_role("group", name="Old cut").get_by_label("Mute").click()
    expect(page.locator(".side.new").get_by_label("Mute")).to_have_attribute("aria-pressed", "true")
    assert [muted for _, muted in page.evaluate(PLAYERS)] == [False, True]
    page.locator(".side.old .chart").press("Space")
    page.locator(".side.old .chart").press("Home")
    (old_s, _), (new_s, _) = page.evaluate(PLAYERS)
    assert old_s == 0 and new_s >= 12
    page.get_by_text("Numbers and caveats").click()
    expect(page.locator("#chart .legendtext")).to_have_text(["Lesson", "Lesson (cut 2)"])
    page.get_by_text("Compare by").click()
    page.get_by_role("navigation", name="Lane to compare").get_by_text("Blinks").click()
    expect(page.locator(".side.new .chart")).to_contain_text("Blink rate")
