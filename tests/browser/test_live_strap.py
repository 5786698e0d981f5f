"""A heart-rate strap, alone and beside a headset. Only navigator.bluetooth is replaced."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support import live
from tests.support.pages import audit
from tests.support.taking_part import (
    agree,
    heading,
    link_with,
    logged,
    play_on,
    press,
    see_clip,
    write_film,
)

# The beats in Unix time, the rates, why anything is flagged, and the EEG that arrived.
STORED = """(lambda r, np, listed: {
    "beats_s": (r.started_at.timestamp() + listed.listed_times_s(r.of_kind("beats")[0])).tolist(),
    "rates": [float(f(r.of_kind("heart_rate")[0].samples)) for f in (np.nanmin, np.nanmax)],
    "flagged": sorted({(span.reason, span.channel) for span in r.flagged}, key=str),
    "eeg": [each.n_received for each in r.of_kind("eeg")],
})(loading.load_viewing(session).recording, __import__("numpy"),
   __import__("analysis.recordings.listed", fromlist=["*"]))"""


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return write_film(tmp_path_factory.mktemp("films") / "ladders.mp4", 60)


def beat_on(page, count=4):
    """Until the strap has sent this many more beats."""
    total = page.evaluate("strap.beats.length") + count
    page.wait_for_function("total => strap.beats.length >= total", arg=total)


def end(page):
    """The beats that the strap sent, as (interval, Unix time)."""
    sent = page.evaluate("strap.contact = false, strap.beats")
    page.locator("#player").evaluate("player => { player.currentTime = player.duration; }")
    heading(page, "Thank you for taking part")
    return np.array([(beat["ticks"] / 1024, beat["at_s"]) for beat in sent])


def assert_kept(stored_s, sent):
    """Every interval is there, in order, and ends within a notification's delay of its beat."""
    intervals_s, ends_s = np.diff(stored_s), np.array(stored_s[1:])
    real = intervals_s < 1  # The others span a gap.
    assert intervals_s[real] == pytest.approx(sent[:, 0], abs=0.001)
    assert ends_s[real] == pytest.approx(sent[:, 1], abs=1)


def test_a_strap_alone_survives_lost_contact_and_a_dropped_link(site, api, visitor, film):
    link = link_with(api, film, sensor="required")
    live.plug_in(visitor)
    live.wear_strap(visitor)
    agree(visitor, link["url"])
    heading(visitor, "Connect your headset or strap")
    expect(visitor.get_by_role("button", name="without a sensor")).to_have_count(0)
    visitor.evaluate("strap.contact = false")
    press(visitor, "Connect a heart-rate strap")
    expect(visitor.get_by_text("The strap is connected")).to_be_visible()
    audit(visitor, "strap-connect")
    press(visitor, "Go on with the strap alone")
    expect(visitor.get_by_text("The strap finds no pulse")).to_be_visible()
    visitor.evaluate("strap.contact = true")
    expect(visitor.get_by_text("119 beats a minute, and sends every beat")).to_be_visible()
    audit(visitor, "strap-fit")
    press(visitor, "Continue")

    press(visitor, "Play")
    play_on(visitor, 1)
    visitor.evaluate("strap.contact = false")
    expect(visitor.get_by_text("paused because the strap went silent")).to_be_visible()
    visitor.evaluate("strap.drop()")
    visitor.wait_for_timeout(1500)
    visitor.evaluate("Object.assign(strap, { contact: true, reachable: true, wide: true })")
    expect(visitor.locator("#silence")).to_be_hidden()
    press(visitor, "Play")
    beat_on(visitor)
    assert visitor.evaluate("[strap.connections, strap.most > 1]") == [2, True]
    sent = end(visitor)

    _, actions, stored = logged(site, api, link, STORED)
    assert_kept(stored["beats_s"], sent)
    assert stored["rates"] == [119, 121]
    assert {reason for reason, _ in stored["flagged"]} == {"no skin contact"}
    assert [kind for _, kind, _ in actions] == ["ended"]


def test_a_strap_that_falls_silent_costs_the_headset_nothing(site, api, visitor, film):
    link, stream = link_with(api, film, sensor="offered"), live.muse(np.full(200, 0.5))
    live.plug_in(visitor, stream)
    live.wear_strap(visitor)
    agree(visitor, link["url"])
    heading(visitor, "Do you have a sensor?")
    calibrated = live.chunks_of(None)[0] | {"state": {"done": ["low", "high"]}, "device": "muse"}
    calibrated["started_ms"] = visitor.evaluate("Date.now()")
    assert visitor.request.put(f"{visitor.url}chunks/earlierrun/0/", data=calibrated).ok
    visitor.reload()
    visitor.evaluate("strap.contact = false")
    press(visitor, "Connect a heart-rate strap")
    press(visitor, "Connect a Muse")
    heading(visitor, "Check the fit")
    visitor.evaluate("strap.contact = true")
    expect(visitor.get_by_text("Heart-rate strap: ✓ good")).to_be_visible()
    expect(visitor.locator(".sensor")).to_have_count(5)
    audit(visitor, "strap-fit-with-headset")
    press(visitor, "Continue")

    press(visitor, "Play")
    visitor.evaluate("strap.drop()")
    expect(visitor.get_by_text("The heart-rate strap is silent")).to_be_visible()
    assert not visitor.locator("#player").evaluate("player => player.paused")
    visitor.evaluate("strap.reachable = true")
    beat_on(visitor)
    sent = end(visitor)

    _, _, stored = logged(site, api, link, STORED)
    assert_kept(stored["beats_s"], sent)
    n_sent = int(visitor.evaluate("sessionStorage.getItem('steps sent')")) * stream.per_step
    assert stored["eeg"] == [n_sent] * 4
    assert not [channel for _, channel in stored["flagged"] if channel in (None, "AF7")]


def test_a_calibrated_strap_is_scored_by_a_method_for_the_heart(site, api, visitor, film):
    link = link_with(api, film, sensor="required")
    assert api.request("PATCH", f"studies/{link['study']}/", json={"method": "ecg"}).ok
    assert api.request("PATCH", f"protocols/{link['study']}/", json={"calibration_s": 16}).ok
    live.plug_in(visitor)
    live.wear_strap(visitor)
    agree(visitor, link["url"])
    press(visitor, "Connect a heart-rate strap")
    press(visitor, "Go on with the strap alone")
    press(visitor, "Continue")
    see_clip(visitor, 1)
    see_clip(visitor, 2)
    visitor.get_by_label("The digits, in order").fill("123")
    press(visitor, "Continue")
    see_clip(visitor, 3)
    press(visitor, "Play")
    play_on(visitor, 8)
    end(visitor)

    api.wait_for_jobs(link["study"])
    (visit,) = api.get("visits/", link=link["id"])["results"]
    session = api.get(f"sessions/{visit['session']}/")
    assert (session["status"], session["reason"]) == ("ready", "")
    assert [len(session[spans]) for spans in ("low_spans", "high_spans")] == [2, 2]
    scores = api.get(f"sessions/{visit['session']}/trace/")["score"]
    assert None not in scores[:6] and set(scores[15:]) == {None}
