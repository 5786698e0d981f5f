"""A designer's way through the results: moments, segments, one viewer and sharing."""

import re

import pytest
from playwright.sync_api import expect

from attnweb.demo import lesson
from tests.support import files
from tests.support.pages import audit

ODD = "<b>odd</b> %{y}"
SLIDES = (
    lesson.Slide("Watch the hands", "Fold the corners.", 12, 1.0, "#0b5d52"),
    lesson.Slide("The small print", "Sizes are set by a standard.", 12, 0.0, "#55595f"),
    lesson.Slide("Test flight", "Will it reach the wall?", 12, 1.0, "#1f5fa8"),
)
SRT = b"1\n00:00:15,000 --> 00:00:19,000\nSizes are set by a standard.\n"
OBSERVE_AND_ASK = """
from django.utils.timezone import now
from attnweb.collect.links.services import create_link
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.viewings.models import Session
session = Session.objects.get(video=%d, participant__code="p1")
video, study = session.video, session.video.study
who = dict(participant=session.participant, video=video)
link = create_link(study=study, videos=[video])
visit = link.visits.create(consent=study.consents.get(), session=session, dull_first=True, **who)
visit.notes.create(text="A phone buzzed", at=now(), video_s=14)
asked = [dict(kind="text", text="How was it?", start_s=s, end_s=s + 12) for s in (0, 12)]
version = create_questionnaire(
    study=study, name="After", stage="after", video=video, questions=asked
).current
save_answers(version=version, answers=dict(q1="I folded along.", q2="I drifted off."), **who)
"""
NOW = "() => document.getElementById('player').currentTime"


@pytest.fixture(scope="module")
def lesson_ids(api, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results") / "lesson"
    files.write_study(folder, 10, planted=lesson.planted_engagement(SLIDES))
    lesson.write_video(folder / "lesson.mp4", SLIDES)
    (folder / "videos.csv").write_text("video,file,duration_s\nLesson,lesson.mp4,36\n")
    return api.import_study(files.zipped(folder), name="Paper planes")


def drawn(page, url=None):
    if url:
        page.goto(url)
    page.locator("#chart[data-drawn]").wait_for()
    return page.locator("#chart")


def x_of(chart, time_s):
    box = chart.bounding_box()
    return box["x"] + time_s / 36 * box["width"]


def test_a_moment_is_explained_and_played(page, lesson_ids):
    drawn(page, f"/videos/{lesson_ids[1]}/")
    expect(page.locator(".headline")).to_contain_text(
        re.compile(r"lowest from 0:1[0-4] to 0:2[2-6]")
    )
    page.get_by_text("Options").click()
    page.get_by_role("link", name="Add captions").first.click()
    page.get_by_label("Captions file").set_input_files(
        {"name": "talk.srt", "mimeType": "text/plain", "buffer": SRT}
    )
    page.locator(".notice.success").wait_for()
    drawn(page, f"/videos/{lesson_ids[1]}/")
    dip = page.locator(".moment.dip")
    expect(dip).to_contain_text("Sizes are set by a standard.")
    expect(dip).to_contain_text(re.compile(r"\d+ of 10 viewers"))
    for number in range(3):
        expect(dip.locator("img").nth(number)).to_have_js_property("naturalWidth", 480)
    drawn(page)
    audit(page, "video")

    meter, player = page.get_by_role("meter"), page.locator("#player")
    page.get_by_text("Options").click()
    page.get_by_label("Sound").select_option("tone")
    expect(player).to_have_js_property("muted", True)
    page.get_by_role("button", name="Mute").click()
    expect(player).to_have_js_property("volume", 0)
    player.evaluate("player => { player.playbackRate = 4; player.currentTime = 6; }")
    expect(meter).to_have_attribute("aria-valuenow", re.compile(r"^([5-9]\d|100)$"))
    dip.get_by_role("button", name="Play").first.click()
    expect(meter).to_have_attribute("aria-valuenow", re.compile(r"^[0-4]?\d$"))
    expect(player).to_have_js_property("paused", True)
    assert 22 <= page.evaluate(NOW) < 36

    page.get_by_text("Options").click()
    page.get_by_label("Audience").select_option("group=even")
    page.get_by_role("button", name="Filter").click()
    expect(page.locator("#answer")).to_contain_text("5 viewers group: even")
    assert max(drawn(page).locator(".plot").evaluate("plot => plot.data.at(-1).y")) == 5


def test_segments_are_drawn_changed_suggested_and_deleted(page, lesson_ids):
    chart = drawn(page, f"/videos/{lesson_ids[1]}/segments/")
    y = chart.bounding_box()["y"] + 80
    page.mouse.move(x_of(chart, 24), y)
    page.mouse.down()
    page.mouse.move(x_of(chart, 12), y, steps=4)
    page.mouse.up()
    page.keyboard.type(ODD)
    page.keyboard.press("Enter")
    table = page.locator("#segment-table")
    expect(table).to_contain_text(re.compile(r"0:12–0:24\s+[0-4]?\d \(\d+ to \d+\)"))
    expect(page.locator(".strip.segments")).to_contain_text(ODD)

    table.get_by_role("link", name="Edit").click()
    page.get_by_label("Name").fill("The small print")
    page.get_by_role("button", name="Save the segment").click()
    expect(table.locator("tbody th")).to_contain_text(["The small print"])

    page.get_by_role("button", name="Scene 3, 0:24–0:36").click()
    expect(page.get_by_label("Start", exact=True)).to_have_value("24")
    drawn(page)
    audit(page, "segments")
    page.get_by_role("button", name="Add all as segments").click()
    page.get_by_role("button", name="Delete Scene 1").click()
    expect(table.locator("tbody th")).to_have_text(
        [re.compile("small print"), re.compile("Scene 3")]
    )


def test_the_heat_map_leads_to_a_viewer_whose_eeg_can_be_heard(page, site, lesson_ids):
    site.shell(OBSERVE_AND_ASK % lesson_ids[1])
    chart = drawn(page, f"/videos/{lesson_ids[1]}/viewers/")
    audit(page, "viewers")
    page.reload()
    drawn(page).click(position={"x": 300, "y": 42})
    expect(page.get_by_role("heading", name="p1's story")).to_be_visible()
    expect(page.locator(".keys .name")).to_contain_text(["Without baseline", "With baseline"])
    expect(page.locator("#notes")).to_contain_text("0:14 A phone buzzed")
    expect(chart).to_contain_text("Note 1")
    words = page.locator("#words.aligned li", has_text="I drifted off.").bounding_box()
    assert words["x"] == pytest.approx(x_of(chart, 12), abs=10)
    audit(page, "story")
    page.get_by_text("Options").click()
    page.get_by_label("Speed").select_option("4")
    page.get_by_label("Sound").select_option("rebuilt")
    expect(page.locator("#player")).to_have_js_property("playbackRate", 4)
    expect(page.locator("audio")).to_have_js_property("duration", 9)
    page.locator("#player").evaluate("player => { player.currentTime = 20; }")
    expect(page.locator("audio")).to_have_js_property("currentTime", 5)
    with page.expect_download() as download:
        page.get_by_role("link", name="the raw EEG").click()
    assert download.value.suggested_filename == "Lesson p1 raw EEG 4x.wav"


def test_a_shared_link_opens_without_an_account_until_revoked(page, visitor, lesson_ids):
    page.goto(f"/videos/{lesson_ids[1]}/export/")
    page.get_by_label("Who is it for?").fill("The editor")
    page.get_by_role("button", name="Make a link").click()
    url = page.get_by_label("Address of the link").input_value()
    audit(page, "export")
    visitor.goto(url)
    expect(visitor.locator(".answer")).to_contain_text("Attention was lowest")
    expect(visitor.locator(".frames img").first).to_have_js_property("naturalWidth", 480)
    assert not re.search(r"\bp\d+\b", visitor.inner_text("body"))
    audit(visitor, "shared")
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_text("link is revoked")).to_be_visible()
    assert visitor.reload().status == 404
    audit(visitor, "revoked")
