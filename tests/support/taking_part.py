"""A participant's steps in Chromium."""

import json

import numpy as np
from playwright.sync_api import expect

from attnweb.collect.links.wording import DEFAULT_CONSENT
from attnweb.study.videos import ffmpeg

DETAILS = {
    "organiser": "Training team",
    "contact": "training@example.org",
    "retention": "12 months",
}
HIDE = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange", { bubbles: true }));
}"""


def write_film(path, seconds, size="160x90"):
    """With sound, which sets a browser's playback clock, and enough frames to time it by."""
    picture = ["-f", "lavfi", "-i", f"testsrc2=size={size}:rate=25:duration={seconds}"]
    sound = ["-f", "lavfi", "-i", f"sine=duration={seconds}"]
    outcome = ffmpeg.run(
        [*picture, *sound, "-g", "25", "-pix_fmt", "yuv420p", str(path)], limit_s=60
    )
    assert outcome.ok, outcome.log
    return path


def open_link(api, film, **protocol):
    """The open link of a new study, whose one video is `film`."""
    study = api.post("studies/", name="Safety at work")["id"]
    video = api.post("videos/", film, study=study, name="Ladders")["id"]
    assert api.request("PATCH", f"protocols/{study}/", json=protocol).ok
    api.post("consents/", study=study, text=DEFAULT_CONSENT, **DETAILS)
    api.wait_for_jobs(study)
    return api.post("links/", study=study, videos=[video])


def link_with(api, film, **collects):
    """The same, with a choice of sensor and probes."""
    first = open_link(api, film, calibration_s=5)
    return api.post("links/", study=first["study"], videos=first["videos"], **collects)


def logged(site, api, link, expression="None"):
    """The sealed session's plays and actions, and the value of an `expression` on `session`."""
    api.wait_for_jobs(link["study"])
    printed = site.shell(
        "import json; from attnweb.study.viewings import loading, models;"
        f"session = models.Session.objects.get(visit__link={link['id']});"
        f"print(json.dumps([session.plays, session.actions, {expression}]))"
    )
    return json.loads(printed)


def press(page, name):
    """By the keyboard, which has to reach everything."""
    button = page.get_by_role("button", name=name)
    expect(button).to_be_enabled()
    button.press("Enter")


def heading(page, name):
    expect(page.get_by_role("heading", name=name)).to_be_visible()


def agree(page, url):
    page.goto(url)
    page.get_by_label("I agree to take part").check()
    press(page, "Start")


def see_clip(page, number):
    heading(page, f"Short clip {number} of 3")
    press(page, "Start the clip")
    expect(page.locator("#clip")).to_be_visible()


def play_on(page, seconds=0.4):
    video_s = page.locator("#player").evaluate("player => player.currentTime") + seconds
    page.wait_for_function("s => document.getElementById('player').currentTime >= s", arg=video_s)


def stored_viewing(site, session):
    """What the analysis gets: the samples, the video's time at each, and the markers."""
    target = site.home / "stored.npz"
    printed = site.shell(
        "import json, numpy as np;"
        "from attnweb.study.viewings import loading, models;"
        f"viewing = loading.load_viewing(models.Session.objects.get(pk={session}));"
        "channels = viewing.recording.channels; first = channels[0];"
        "times_s = first.start_s + np.arange(len(first.samples)) / first.rate_hz;"
        f"np.savez({str(target)!r}, signals_uv=[channel.samples for channel in channels],"
        " video_s=viewing.timeline.to_video_s(times_s),"
        " centres_s=viewing.timeline.second_centres_s());"
        "print(json.dumps({'markers': [marker.label for marker in viewing.recording.markers]}))"
    )
    with np.load(target) as arrays:
        return dict(arrays) | json.loads(printed)
