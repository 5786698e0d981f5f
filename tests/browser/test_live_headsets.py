"""The whole flow for each headset. Only the browser's serial and Bluetooth objects are replaced."""

import time

import numpy as np
import pytest
from playwright.sync_api import Error, expect

from tests.support import live
from tests.support.taking_part import (
    agree,
    heading,
    open_link,
    play_on,
    press,
    see_clip,
    stored_viewing,
    write_film,
)

OFFLINE_S = 20
CLIP_S = 9
VIDEO_S = 24  # The steps take about 7 s of it, and a busy machine needs the rest.
# It starts far from the middle of a second, so that there is no doubt which seconds were seen.
SKIP_TWO_SECONDS = """async () => {
  const player = document.getElementById("player");
  while ((player.currentTime + 0.2) % 1 > 0.4) await new Promise((go) => setTimeout(go, 10));
  const left = player.currentTime;
  player.currentTime = left + 2;
  return left;
}"""
IN_STORAGE = """() => new Promise((resolve) => {
  indexedDB.open("attnweb-outbox").onsuccess = ({ target }) => {
    const count = target.result.transaction("chunks").objectStore("chunks").count();
    count.onsuccess = () => resolve(count.result + localStorage.length);
  };
})"""
HEADSETS = {
    "mindwave": (live.mindwave, "Connect a MindWave", 0, 2047 * live.THINKGEAR_UV),
    "muse": (live.muse, "Connect a Muse", 1, 2047 * live.MUSE_UV),
}


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    return write_film(tmp_path_factory.mktemp("films") / "ladders.mp4", VIDEO_S)


@pytest.mark.parametrize("kind", HEADSETS)
def test_a_viewing_keeps_every_sample_and_its_time(site, api, visitor, film, kind):
    make_stream, connect, forehead, highest_uv = HEADSETS[kind]
    stream, link = make_stream(), open_link(api, film, calibration_s=CLIP_S)
    for stage in ("before", "after"):
        question = {"kind": "text", "text": f"How do you feel {stage}?"}
        api.post(
            "questionnaires/", study=link["study"], name=stage, stage=stage, questions=[question]
        )
    live.plug_in(visitor, stream)

    agree(visitor, link["url"])
    answer(visitor, "How do you feel before?")
    press(visitor, connect)
    expect(visitor.locator(".sensor:not(.waiting)")).to_have_count(len(stream.signals_uv))
    address = visitor.url
    calibrate_offline(visitor)
    with pytest.raises(Error, match="ERR_INTERNET_DISCONNECTED"):
        visitor.reload()
    expect(visitor).not_to_have_url(address)
    visitor.context.set_offline(False)
    visitor.goto(address)
    press(visitor, connect)
    press(visitor, "Continue")
    planted, skipped = watch_with_a_pause_a_seek_and_a_reload(visitor, connect)
    answer(visitor, "How do you feel after?")
    heading(visitor, "Thank you for taking part")

    api.wait_for_jobs(link["study"])
    (visit,) = api.get("visits/", link=link["id"])["results"]
    stored = stored_viewing(site, visit["session"])
    n_sent = int(visitor.evaluate("sessionStorage.getItem('steps sent')")) * stream.per_step
    sent_uv, received = stream.signals_uv[:, :n_sent], ~np.isnan(stored["signals_uv"][0])
    marked = [(each["step"] + 1) * stream.per_step - 1 for each in planted]
    sent_uv[forehead, marked] = highest_uv
    assert n_sent > (OFFLINE_S + 8) * stream.rate_hz
    np.testing.assert_array_equal(stored["signals_uv"][:, received], sent_uv.astype(np.float32))
    errors_s = stored["video_s"][received][marked] - [each["video_s"] for each in planted]
    print(f"{kind}: the markers landed {np.round(1000 * errors_s)} ms late")
    assert np.abs(errors_s).max() < 0.1
    assert np.flatnonzero(np.isnan(stored["centres_s"])).tolist() == skipped
    assert {"video: pause", "video: seek", "video: ended"} <= set(stored["markers"])
    session = api.get(f"sessions/{visit['session']}/")
    (first, last), middle = session["low_spans"], session["high_spans"]
    edges_s = np.array([first, *middle, last])
    assert np.diff(edges_s).ravel() == pytest.approx([CLIP_S / 2] * 4, abs=0.25)
    assert (np.diff(edges_s.ravel()) >= 0).all()
    assert visitor.evaluate(IN_STORAGE) == 0
    assert len(api.get(f"sessions/{visit['session']}/trace/")["score"]) == VIDEO_S
    assert len(api.get("answers/", study=link["study"])["results"]) == 2


def answer(page, question):
    page.get_by_label(question).fill("Fine")
    press(page, "Continue")


def calibrate_offline(page):
    page.context.set_offline(True)
    back_at = time.monotonic() + OFFLINE_S
    press(page, "Continue")
    see_clip(page, 1)
    expect(page.get_by_text("cannot be reached")).to_be_visible()
    see_clip(page, 2)
    page.get_by_label("The digits, in order").fill("123")
    press(page, "Continue")
    see_clip(page, 3)
    heading(page, "Now watch the video")
    page.wait_for_timeout(max(0, 1000 * (back_at - time.monotonic())))
    assert page.evaluate(IN_STORAGE) > OFFLINE_S / 2


def watch_with_a_pause_a_seek_and_a_reload(page, connect):
    """A marker planted after each of the three, and the seconds that the seek skipped."""
    press(page, "Play")
    play_on(page)
    press(page, "Pause")
    page.wait_for_timeout(700)
    press(page, "Play")
    planted = [plant_marker(page)]
    left_s = page.evaluate(SKIP_TWO_SECONDS)
    planted.append(plant_marker(page))
    page.reload()
    press(page, connect)
    press(page, "Continue")
    expect(page.get_by_text("goes on from where you left it")).to_be_visible()
    press(page, "Play")
    skipped = [second for second in range(VIDEO_S) if left_s < second + 0.5 < left_s + 2]
    return [*planted, plant_marker(page)], skipped


def plant_marker(page):
    play_on(page)
    planted = page.evaluate("() => headset.plant(document.getElementById('player'))")
    play_on(page)
    return planted
