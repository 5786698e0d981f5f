"""The Events area and the speller, as a researcher and a participant use them."""

import json
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.shared_data import DATA, needs_data
from tests.support import files, live
from tests.support.events import background_uv, oddball, write_muse_csv
from tests.support.pages import audit
from tests.support.taking_part import agree, heading, open_link, press, write_film

VIEWER = (Path(__file__).parent / "speller_viewer.js").read_text().rstrip().rstrip(";")


@pytest.fixture(scope="module")
def link(api, tmp_path_factory):
    link = open_link(api, write_film(tmp_path_factory.mktemp("films") / "ladders.mp4", 2))
    speller = {"enabled": True, "rounds": 12}
    assert api.request("PATCH", f"studies/{link['study']}/speller/", json=speller).ok
    return link


def reach_the_warning(page, link, character):
    counts = (background_uv(240, 1, 512) / live.THINKGEAR_UV).round().tolist()
    viewer = {"counts": counts, "character": character, "size": 40 / live.THINKGEAR_UV}
    page.add_init_script(f"({VIEWER})({json.dumps(viewer)})")
    agree(page, link["url"])
    press(page, "Connect a MindWave")
    press(page, "Continue")
    expect(page.get_by_text("Flashing can trigger seizures")).to_be_visible()
    expect(page.locator(".speller")).to_have_count(0)


def start_flashing(page, character):
    press(page, "Flashing is fine for me")
    page.get_by_role("button", name=character, exact=True).press("Enter")
    press(page, "Start the flashing")


def test_a_planted_character_is_decoded(api, page, visitor, link):
    reach_the_warning(visitor, link, "R")
    audit(visitor, "speller-warning")
    start_flashing(visitor, "R")
    count = visitor.get_by_label("How many times did your character light up?")
    count.wait_for(timeout=120_000)
    seen = visitor.evaluate("viewer.seen")
    count.fill(str(seen - 3))
    press(visitor, "See the result")

    expect(visitor.get_by_text("Decoded character: R. That is the one you chose.")).to_be_visible()
    expect(visitor.get_by_text("A brain response to your character was found")).to_be_visible()
    expect(visitor.get_by_text(f"You counted {seen - 3} of {seen} flashes")).to_be_visible()
    audit(visitor, "speller-result")
    press(visitor, "Continue")
    heading(visitor, "Short clip 1 of 3")
    check = api.get(f"studies/{link['study']}/speller-checks/")[-1]
    assert check["counting_error"] == pytest.approx(3 / seen)
    page.goto(f"/studies/{link['study']}/events/speller/")
    audit(page, "speller-checks")


@pytest.mark.parametrize("when", ["before", "during"])
def test_the_flashing_can_be_skipped_or_stopped(visitor, link, when):
    reach_the_warning(visitor, link, "B")
    with visitor.expect_response("**/speller/") as sent:
        if when == "before":
            press(visitor, "Skip this check")
        else:
            start_flashing(visitor, "B")
            visitor.wait_for_function("() => viewer.seen > 0")
            audit(visitor, "speller-flashing")
            visitor.keyboard.press("Escape")
    heading(visitor, "Short clip 1 of 3")
    expect(visitor.locator(".speller")).to_have_count(0)
    assert sent.value.json()["skipped"]


def analyse(page, study):
    page.goto(f"/studies/{study}/")
    for tab in ("Research", "Events"):
        page.get_by_role("link", name=tab, exact=True).click()
    audit(page, "events-list")
    press(page, "Analyse")
    page.locator("[data-chart] .main-svg").first.wait_for(timeout=300_000)


def test_markers_show_their_evoked_response(api, page, tmp_path):
    (folder := tmp_path / "oddball").mkdir()
    write_muse_csv(folder / "p1.csv", oddball(1, size_uv=20))
    (folder / "videos.csv").write_text("video,file,duration_s\nFlashes,,60\n")
    (folder / "sessions.csv").write_text(
        "participant,recording,video,video_start_s\np1,p1.csv,Flashes,0\n"
    )
    analyse(page, api.import_study(files.zipped(folder))[0])
    expect(page.locator(".finding")).to_contain_text("µV more")
    expect(page.locator(".checks .passed")).to_have_count(3)
    expect(page.locator("[data-chart] .js-plotly-plot")).to_have_count(3)
    audit(page, "events-evoked")
    page.get_by_text("Two classes in one window", exact=True).click()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Post-hoc tests (CSV)").click()
    assert "Tukey-Kramer" in saved.value.path().read_text()
    for part, name in (("Band power", "people"), ("Classifiers", "accuracies")):
        page.get_by_role("link", name=part, exact=True).click()
        expect(page.locator(f"[data-chart={name}] .point").first).to_be_visible()


@needs_data
def test_occipital_alpha_in_rest_against_arithmetic(api, page, tmp_path):
    archive = shutil.make_archive(str(tmp_path / "sums"), "zip", DATA, "rest-and-sums")
    analyse(page, api.import_study(Path(archive), name="Rest and sums")[0])
    answer = page.locator(".finding")
    expect(answer).to_contain_text("Occipital alpha (8–12 Hz) is")
    expect(answer).to_contain_text(
        "lower in “Sums (high)” than in “Rest (low)”, which is a clear change"
    )
    expect(page.locator("#power-table tbody tr", has_text="F(1, ")).to_have_count(24)
    expect(page.locator("[data-chart=people] .point")).to_have_count(48)
    audit(page, "events-power")
    page.get_by_role("link", name="Classifiers", exact=True).click()
    expect(page.locator("[data-chart=correlations] .js-plotly-plot")).to_have_count(3)
    audit(page, "events-classifiers")
