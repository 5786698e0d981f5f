"""The pages of viewers with no sensor, or with a heart strap alone."""

import json

import pytest
from playwright.sync_api import expect

from analysis.methods.presets import PRESETS
from tests.support import files, pages

SAID = [[2, "elsewhere", ""], [28, "lost", "Which corner goes up?"]]
PLAYS = {"skipper": [[0, 0, 3], [3, 27, 30]], "leaver": [[0, 0, 20]]}


@pytest.fixture(scope="module")
def sessions(api, tmp_path_factory):
    """By the viewer's code."""
    (folder := tmp_path_factory.mktemp("folders") / "plain").mkdir()
    files.write_video(folder / "lesson.mp4")
    (folder / "videos.csv").write_text("video,file,duration_s\nLesson,lesson.mp4,30\n")
    rates = "".join(f"{second},{70 + second % 9}\n" for second in range(60))
    (folder / "strap.csv").write_text(f"time_s,heart_rate_bpm\n{rates}")
    rows = "".join(f"{code},,Lesson,\n" for code in PLAYS) + "strap,strap.csv,Lesson,5\n"
    (folder / "sessions.csv").write_text(f"participant,recording,video,video_start_s\n{rows}")
    shared = {"video": "Lesson", "actions": SAID, "ratings": [], "inclusion": "automatic"}
    logged = [shared | {"participant": code, "plays": plays} for code, plays in PLAYS.items()]
    extras = {"format": 1, "method": PRESETS["default"].to_dict(), "channels": [], "model": None}
    extras |= {"sessions": {}, "sessions_without_recording": logged}
    (folder / "attnweb.json").write_text(json.dumps(extras))
    _, video = api.import_study(files.zipped(folder), name="Without headsets")
    found = api.get("sessions/", video=video)["results"]
    return {session["participant_code"]: session for session in found}


def test_from_the_list_to_a_skippers_story(page, sessions):
    page.goto(f"/videos/{sessions['skipper']['video']}/recordings/")
    expect(page.get_by_role("row", name="leaver")).to_contain_text("Left at 0:20")
    expect(page.get_by_role("row", name="skipper")).to_contain_text("Skipped most of the video")
    pages.audit(page, "sessions-without-headsets")

    page.get_by_role("link", name="skipper").click()
    expect(page.get_by_text("Counts in: what they did, what they said")).to_be_visible()
    expect(page.get_by_role("button", name="Upload")).to_have_count(0)
    pages.audit(page, "session-without-sensor")

    page.get_by_role("link", name="Read this viewer's story").click()
    expect(page.locator("#actions")).to_contain_text("Which corner goes up?")
    expect(page.locator("[data-lane=skipped] .main-svg").first).to_be_visible()
    pages.audit(page, "story-without-sensor")

    page.goto(f"/participants/{sessions['skipper']['participant']}/")
    expect(page.get_by_text("Skipped most of the video")).to_be_visible()
    pages.audit(page, "participant-without-sensor")


def test_a_strap_alone_needs_no_calibration(page, sessions):
    page.goto(f"/sessions/{sessions['strap']['id']}/")

    expect(page.get_by_text("Counts in: heart")).to_be_visible()
    expect(page.locator("[data-chart] .main-svg").first).to_be_visible()
    expect(page.get_by_label("Dull spans")).to_be_hidden()
    pages.audit(page, "session-with-strap")


def test_retention_is_added_and_removed_in_the_videos_details(page, api, tmp_path):
    study = api.post("studies/", name="Published")["id"]
    video = api.post("videos/", study=study, name="Lesson", duration_s=300)["id"]
    rows = "".join(f"{at},{100 - at / 2}\n" for at in range(100))
    (tmp_path / "All.csv").write_text(f"Video position (%),Absolute audience retention (%)\n{rows}")
    page.goto(f"/videos/{video}/edit/")
    form = page.locator("#retention")

    form.get_by_label("Retention file").set_input_files(tmp_path / "All.csv")
    page.wait_for_url(f"**/videos/{video}/")
    pages.wait_for_reload(page)
    page.goto(f"/videos/{video}/edit/")
    expect(form).to_contain_text("All.csv Remove")
    pages.audit(page, "retention-form")
    assert len(api.get(f"videos/{video}/retention/")["share"]) == 100

    form.get_by_role("button", name="Remove").click()
    expect(page.get_by_text("The retention curve is removed")).to_be_visible()
    pages.wait_for_reload(page)
    page.goto(f"/videos/{video}/edit/")
    expect(form).not_to_contain_text("All.csv Remove")
