"""What can go wrong in a viewing, the other route, the observer, the researcher and the demo."""

import re
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from analysis.recordings.simulation import simulate_eeg
from tests.support import live, pages
from tests.support.pages import audit
from tests.support.site import Site, wait_until
from tests.support.taking_part import (
    DETAILS,
    HIDE,
    agree,
    heading,
    open_link,
    play_on,
    press,
    see_clip,
    stored_viewing,
    write_film,
)

SEEK_TO_END = "player => player.currentTime = player.duration - 0.5"
DIGITS = """() => new Promise((resolve) => {
  let seen = "";
  new MutationObserver(() => {
    seen += document.getElementById("digit").textContent;
    if (seen.length === 3) resolve(seen);
  }).observe(document.getElementById("digit"), { childList: true });
})"""


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return write_film(tmp_path_factory.mktemp("films") / "ladders.mp4", 40)


def paused(page):
    return page.locator("#player").evaluate("player => player.paused")


def test_an_observed_viewing_survives_a_silent_and_a_lost_headset(site, api, page, visitor, film):
    link = open_link(api, film, calibration_s=5)
    live.plug_in(visitor, live.mindwave(np.full(300, 0.5)), dongle=True)
    agree(visitor, link["url"])
    heading(visitor, "Connect your headset")
    audit(visitor, "live-connect")
    press(visitor, "Connect a MindWave")
    visitor.get_by_label("Headset ID").fill("12AB")
    press(visitor, "Connect this headset")
    expect(visitor.get_by_text(re.compile("Blinks seen: [1-9]"))).to_be_visible()
    assert visitor.evaluate("[headset.bauds, headset.commands]") == [[115200], ["c012ab"]]
    audit(visitor, "live-fit")
    press(visitor, "Continue")

    see_clip(visitor, 1)
    visitor.evaluate("headset.muted = true")
    expect(visitor.get_by_text("The clip was interrupted")).to_be_visible()
    visitor.evaluate("headset.muted = false")
    see_clip(visitor, 1)
    heading(visitor, "Short clip 2 of 3")
    visitor.evaluate(f"() => {{ window.digits = ({DIGITS})(); }}")
    see_clip(visitor, 2)
    visitor.get_by_label("The digits, in order").fill(visitor.evaluate("digits"))
    press(visitor, "Continue")
    see_clip(visitor, 3)

    page.goto(f"/studies/{link['study']}/live/")
    audit(page, "observer-list")
    page.get_by_role("link", name="P001").click()
    expect(page.locator("#score")).to_have_text(re.compile(r"^\d+$"))
    press(visitor, "Play")
    play_on(visitor, 1)
    visitor.evaluate("headset.muted = true")
    expect(visitor.get_by_text("paused because the headset went silent")).to_be_visible()
    expect(page.get_by_text("The headset is silent")).to_be_visible()
    press(visitor, "Play")
    assert paused(visitor)
    held_s = visitor.locator("#player").evaluate("player => player.currentTime")
    page.keyboard.press("f")
    expect(page.locator("#notes strong")).to_have_count(1)
    page.keyboard.press("n")
    page.keyboard.type("A phone rang")
    audit(visitor, "live-silent")
    visitor.evaluate("headset.muted = false")
    expect(visitor.locator("#silence")).to_be_hidden()
    press(visitor, "Play")
    play_on(visitor)
    page.keyboard.press("Enter")
    expect(page.locator("#notes strong")).to_have_text([f"0:{int(held_s):02}"] * 2)

    visitor.evaluate(HIDE, True)
    assert paused(visitor)
    visitor.evaluate(HIDE, False)
    audit(page, "observer")
    visitor.evaluate("headset.drop()")
    expect(visitor.get_by_text("The headset was disconnected.")).to_be_visible()
    press(visitor, "Connect a MindWave")
    press(visitor, "Continue")
    press(visitor, "Play")
    play_on(visitor)
    assert "score" not in visitor.content().lower()
    visitor.locator("#player").evaluate(SEEK_TO_END)
    heading(visitor, "Thank you for taking part")

    api.wait_for_jobs(link["study"])
    (visit,) = api.get("visits/", link=link["id"])["results"]
    notes = api.get("observer-notes/", session=visit["session"])["results"]
    assert [(note["kind"], note["text"]) for note in notes] == [
        ("off_task", ""),
        ("note", "A phone rang"),
    ]
    assert [note["video_s"] for note in notes] == pytest.approx([held_s, held_s], abs=0.2)
    markers = stored_viewing(site, visit["session"])["markers"]
    assert {"video: silent", "video: hidden"} <= set(markers)
    assert markers.count("calibration: low") == 2
    page.reload()
    expect(page.get_by_text("3 of 3 digits remembered")).to_be_visible()


def connect_again(page):
    press(page, "Connect a MindWave")
    press(page, "Continue")


def test_a_reload_repeats_only_the_broken_block(api, visitor, film):
    link = open_link(api, film, calibration_s=5)
    live.plug_in(visitor, live.mindwave(np.full(120, 0.5)))
    for _ in range(2):  # The second viewer starts with the engaging clip.
        visitor.context.clear_cookies()
        agree(visitor, link["url"])
        heading(visitor, "Connect your headset")
    connect_again(visitor)

    def recall_digits(number):
        visitor.evaluate(f"() => {{ window.digits = ({DIGITS})(); }}")
        see_clip(visitor, number)
        expect(visitor.get_by_label("The digits, in order")).to_be_visible()
        expect(visitor.get_by_label("The digits, in order")).to_be_empty()
        visitor.get_by_label("The digits, in order").fill(visitor.evaluate("digits"))
        press(visitor, "Continue")

    recall_digits(1)
    with visitor.expect_request(lambda request: "low-1" in (request.post_data or "")):
        see_clip(visitor, 2)
    visitor.reload()
    connect_again(visitor)
    expect(visitor.get_by_text("goes on from half-way")).to_be_visible()
    expect(visitor.get_by_text("It lasts about 3 seconds")).to_be_visible()
    audit(visitor, "live-clip-intro")
    see_clip(visitor, 2)
    with visitor.expect_request(lambda request: '"recalled":[6,6]' in (request.post_data or "")):
        recall_digits(3)
    press(visitor, "Play")
    play_on(visitor)
    visitor.locator("#player").evaluate(SEEK_TO_END)
    heading(visitor, "Thank you for taking part")

    api.wait_for_jobs(link["study"])
    (session,) = api.get("sessions/", study=link["study"])["results"]
    (first, last), middle = session["high_spans"], session["low_spans"]
    edges_s = np.array([first, *middle, last])
    assert np.diff(edges_s).ravel() == pytest.approx([2.5] * 4, abs=0.25)
    assert (np.diff(edges_s.ravel()) > 0).all()


def test_clips_that_were_seen_whole_before_an_upgrade_are_not_repeated(api, visitor, film):
    live.plug_in(visitor, live.mindwave(np.full(60, 0.5)))
    agree(visitor, open_link(api, film)["url"])
    heading(visitor, "Connect your headset")
    chunk = live.chunks_of(None)[0] | {"state": {"done": ["low", "high"]}}
    assert visitor.request.put(f"{visitor.url}chunks/earlierrun/0/", data=chunk).ok

    visitor.reload()
    connect_again(visitor)

    heading(visitor, "Now watch the video")


def test_an_unsupported_browser_records_with_the_headsets_own_software(
    site, api, visitor, film, tmp_path
):
    study = api.post("studies/", name="Own software")["id"]
    names = ("Ladders", "Candle", "Digits")
    video, dull, engaging = (api.post("videos/", film, study=study, name=n)["id"] for n in names)
    api.wait_for_jobs(study)
    text = "We record your EEG.\n\nWrite to the lab to ask more."
    api.post("consents/", study=study, text=text, **DETAILS)
    clips = {"calibration_s": 5, "dull_clip": dull, "engaging_clip": engaging}
    assert api.request("PATCH", f"protocols/{study}/", json=clips).ok
    collects = {"sensor": "required", "strap": False, "probes": 0}
    url = api.post("links/", study=study, videos=[video], code="K7", **collects)["url"]

    live.plug_in(visitor)
    visitor.goto(url)
    expect(visitor.get_by_text("Write to the lab")).to_be_visible()
    audit(visitor, "live-consent")
    agree(visitor, url)
    expect(visitor.get_by_text("cannot connect to a MindWave or Muse")).to_be_visible()
    began_s = time.time()
    press(visitor, "Record with the headset's own software")
    press(visitor, "It is recording")
    see_clip(visitor, 1)
    expect(visitor.locator("#clip-player")).to_be_visible()
    see_clip(visitor, 2)
    see_clip(visitor, 3)
    assert 2.5 <= visitor.locator("#clip-player").evaluate("player => player.currentTime") < 5
    press(visitor, "Play")
    play_on(visitor, 5)
    now_s, video_s = visitor.locator("#player").evaluate("p => [Date.now() / 1000, p.currentTime]")
    play_on(visitor)
    visitor.locator("#player").evaluate(SEEK_TO_END)
    heading(visitor, "attach your recording")
    audit(visitor, "live-receipt-attach")
    visitor.get_by_label("The recording").set_input_files(muse_file(tmp_path, began_s))
    press(visitor, "Attach")
    expect(visitor.get_by_text("muse.csv has arrived")).to_be_visible()

    api.wait_for_jobs(study)
    (session,) = api.get("sessions/", study=study)["results"]
    stored = stored_viewing(site, session["id"])
    assert session["status"] == "ready"
    assert stored["video_s"][round(256 * (now_s - began_s))] == pytest.approx(video_s, abs=0.1)


def muse_file(folder, began_s):
    """What muse-lsl would have written from `began_s` until now."""
    engagement = np.full(int(time.time() - began_s) + 2, 0.5)
    signals_uv = [simulate_eeg(engagement, rate_hz=256, seed=seed) for seed in range(4)]
    table = np.column_stack([began_s + np.arange(256 * len(engagement)) / 256, *signals_uv])
    header = "timestamps,TP9,AF7,AF8,TP10"
    np.savetxt(folder / "muse.csv", table, "%.4f", ",", header=header, comments="")
    return folder / "muse.csv"


def test_an_unsupported_model_is_named_and_a_second_tab_waits(api, visitor, film):
    live.plug_in(visitor, live.muse(np.full(2, 0.5)), athena=True)
    agree(visitor, open_link(api, film)["url"])

    press(visitor, "Connect a Muse")
    expect(visitor.get_by_text("the Muse S Athena is not")).to_be_visible()
    press(visitor, "Connect a MindWave")
    expect(visitor.get_by_text("No headset was chosen")).to_be_visible()
    second = visitor.context.new_page()
    second.goto(visitor.url)
    heading(second, "open in another tab")
    visitor.close()
    heading(second, "Connect your headset")


def test_a_visitor_walks_the_demo_through_a_server_crash_and_withdraws(browser, new_home):
    home = new_home()
    with Site(home) as site, pages.watched_page(browser, site.serve("--demo").url) as page:
        url = [site.server.stdout.readline() for _ in range(3)][-1].split()[-1]
        site.shell(
            "from attnweb.collect.links.models import *; Protocol.objects.update(calibration_s=5);"
            "Link.objects.update(probes=0)"
        )
        wait_until(lambda: "I agree" in page.request.get(url).text())
        agree(page, url)
        expect(page.get_by_text("The headset is simulated")).to_be_visible()
        page.get_by_label("Yes").check()
        audit(page, "live-questions")
        press(page, "Continue")
        press(page, "Use the simulated headset")
        press(page, "Continue")
        site.server.kill()
        see_clip(page, 1)
        audit(page, "live-clip")
        expect(page.get_by_text("cannot be reached")).to_be_visible()
        site.serve()
        see_clip(page, 2)
        press(page, "Continue")
        see_clip(page, 3)
        expect(page.get_by_text("cannot be reached")).to_be_hidden()
        press(page, "Play")
        play_on(page, 3)
        page.locator("#player").evaluate(SEEK_TO_END)
        page.get_by_label("What do you remember best?").fill("The dihedral")
        press(page, "Continue")
        mark_the_replay(page)
        heading(page, "Thank you for taking part")
        audit(page, "live-receipt")

        sealed = wait_until(lambda: site.shell(SEALED).strip())
        assert sealed == str(
            (
                "attnweb live viewing (SIMULATED headset)",
                ["A simulated headset made it: no person was recorded."],
                [[0, 30, "low"], [30, 50, "overload"]],
            )
        )
        assert files_holding(b"The dihedral", home)
        page.get_by_role("link", name="withdraw", exact=True).click()
        audit(page, "live-withdraw")
        press(page, "Withdraw and delete my data")
        heading(page, "Your data is deleted")
        assert not files_holding(b"The dihedral", home) + files_holding(b"started_ms", home)


def files_holding(words, folder):
    """The database's own files count too."""
    found = []
    for path in filter(Path.is_file, folder.rglob("*")):
        with suppress(FileNotFoundError):  # The worker is recomputing the curves.
            found += [path] * (words in path.read_bytes())
    return found


SEALED = """
from attnweb.study.viewings.models import Recording
for each in Recording.objects.filter(visit__isnull=False, status="ready"):
    print((each.summary["format"], each.summary["problems"], each.session.ratings))
"""


def mark_the_replay(page):
    heading(page, "How demanding was it?")
    seek = "(player, s) => new Promise((go) => { player.onseeked = go; player.currentTime = s; })"
    page.wait_for_function("() => document.getElementById('player').duration > 0")
    for key, until_s in (("1", 20), ("2", 30), ("4", 50)):
        page.keyboard.press(key)
        page.locator("#player").evaluate(seek, until_s)
    audit(page, "live-replay")
    press(page, "Remove: From 0:20")
    press(page, "Finish")
