"""A viewing with no device: on a phone, in an old browser, and in Firefox."""

import pytest
from playwright.sync_api import expect

from analysis.recordings.actions import times_shown
from analysis.recordings.timeline import Play
from attnweb.study.videos import ffmpeg
from tests.support import live, pages
from tests.support.firefox import FIREFOX, firefox
from tests.support.pages import audit
from tests.support.taking_part import HIDE, agree, heading, link_with, logged, play_on, press

VIDEO_S = 200
SRT = "1\n00:00:00,000 --> 00:03:00,000\nKeep three points of contact.\n"
PLAYER = "document.getElementById('player')"
PROBES = "JSON.parse(document.getElementById('plan').textContent).probes_s"
CAPTION = f"{PLAYER}.textTracks[0].activeCues?.[0]?.text"
# As a player's own slider does it.
SCRUB = """async (player, toS) => {
  player.pause();
  await new Promise((go) => (player.onpause = go));
  player.currentTime = toS;
  await new Promise((go) => (player.onseeked = go));
  await player.play();
}"""
OLD_BROWSER = """
for (const name of ["any", "timeout"]) delete AbortSignal[name];
for (const name of ["reason", "throwIfAborted"]) delete AbortSignal.prototype[name];
for (const name of ["at", "findLast"]) delete Array.prototype[name];
delete Element.prototype.requestFullscreen;
delete Navigator.prototype.locks;
Object.defineProperty(window, "indexedDB", { value: undefined });
"""


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    """WebM, which Firefox plays without the system's codecs."""
    path = tmp_path_factory.mktemp("films") / "ladders.webm"
    picture = ["-f", "lavfi", "-i", f"testsrc2=size=160x90:rate=10:duration={VIDEO_S}"]
    coding = ["-c:v", "libvpx", "-deadline", "realtime", "-cpu-used", "8", "-g", "10"]
    assert ffmpeg.run([*picture, *coding, str(path)], limit_s=120).ok
    return path


@pytest.fixture
def link(api, film):
    link = link_with(api, film, sensor="none", probes=4)
    captions = {"file": ("words.srt", SRT)}
    assert api.request("POST", f"videos/{link['videos'][0]}/captions/", files=captions).ok
    return link


@pytest.fixture
def phone(browser, site):
    options = {"viewport": pages.PHONE, "has_touch": True, "is_mobile": True}
    with browser.new_context(**options) as context, pages.watched_tab(context, site.url) as page:
        context.set_default_timeout(60_000)
        live.plug_in(page)
        yield page


def tap(page, name):
    page.get_by_role("button", name=name, exact=True).tap()


def position_s(page):
    return page.evaluate(f"{PLAYER}.currentTime")


def test_a_phone_logs_what_the_viewer_did_and_said(site, api, page, phone, link):
    phone.goto(link["url"])
    expect(phone.get_by_text("About 5 minutes")).to_be_visible()
    expect(phone.get_by_text("No signal from your body is recorded")).to_be_visible()
    audit(phone, "no-sensor-consent")
    agree(phone, link["url"])
    heading(phone, "Now watch the video")
    _, asked_s, skipped_s, last_s = phone.evaluate(PROBES)
    player = phone.locator("#player")
    audit(phone, "no-sensor-video")

    tap(phone, "Play")
    play_on(phone, 1)
    assert phone.evaluate(CAPTION) == "Keep three points of contact."
    tap(phone, "Pause")
    paused_s = position_s(phone)
    tap(phone, "Play")
    play_on(phone)
    phone.evaluate(HIDE, True)
    hidden_s = position_s(phone)
    phone.evaluate(HIDE, False)
    tap(phone, "Play")
    play_on(phone)
    player.evaluate(SCRUB, 0)
    play_on(phone, 1)

    tap(phone, "Full screen")
    phone.wait_for_function("() => document.fullscreenElement?.id === 'stage'")
    player.evaluate(SCRUB, asked_s - 2.5)
    heading(phone, "where was your mind?")
    probed_s = position_s(phone)
    tap(phone, "Somewhere else")
    play_on(phone)
    tap(phone, "I'm lost")
    lost_s = position_s(phone)
    phone.keyboard.type("Too fast")
    tap(phone, "Send and go on")
    tap(phone, "Leave full screen")
    player.evaluate(SCRUB, asked_s - 2.5)
    play_on(phone, 3)

    player.evaluate(SCRUB, last_s - 2.5)
    heading(phone, "where was your mind?")
    unanswered_s = position_s(phone)
    audit(phone, "no-sensor-probe")
    phone.reload()
    tap(phone, "I'm lost")
    audit(phone, "no-sensor-lost")
    phone.keyboard.type("Never sent")
    phone.keyboard.press("Escape")
    page.goto(f"/studies/{link['study']}/live/")
    page.get_by_role("link", name="P001").click()
    expect(page.get_by_text("Video, paused")).to_be_visible()
    expect(page.get_by_text("Current score")).to_be_hidden()
    audit(page, "no-sensor-observer")
    player.evaluate("player => { player.currentTime = player.duration; }")
    heading(phone, "Thank you for taking part")

    plays, actions, expects = logged(site, api, link, "session.expects_recording")
    assert [action[1:] for action in actions] == [
        ["paused", ""], ["hidden", ""], ["elsewhere", ""], ["lost", "Too fast"],
        ["unanswered", ""], ["lost", ""], ["ended", ""],
    ]  # fmt: skip
    stood_s = [paused_s, hidden_s, probed_s, lost_s, unanswered_s, unanswered_s, VIDEO_S]
    assert [action[0] for action in actions] == pytest.approx(stood_s, abs=0.3)
    shown = times_shown([Play(*row) for row in plays], VIDEO_S)
    seconds = [0, int(asked_s - 1), int(skipped_s), int(last_s - 1), VIDEO_S - 1]
    assert (shown[seconds].tolist(), expects) == ([2, 2, 0, 1, 0], False)


def test_an_old_browser_in_a_private_window_loses_nothing_offline(site, api, visitor, film):
    link = link_with(api, film, sensor="offered")
    live.plug_in(visitor)
    visitor.add_init_script(OLD_BROWSER)
    agree(visitor, link["url"])
    heading(visitor, "Do you have a sensor?")
    audit(visitor, "no-sensor-offered")
    press(visitor, "Watch without a sensor")
    visitor.route("**/chunks/**", lambda route: route.abort())
    press(visitor, "Full screen")
    press(visitor, "Play")
    play_on(visitor, 1)
    press(visitor, "I'm lost")
    lost_s = position_s(visitor)
    visitor.keyboard.type("Which ladder?")
    visitor.keyboard.press("Enter")
    play_on(visitor)
    expect(visitor.locator("#network")).to_contain_text("is kept in this browser")

    visitor.on("dialog", lambda dialog: dialog.accept())
    visitor.reload()
    visitor.unroute("**/chunks/**")
    press(visitor, "Watch without a sensor")
    expect(visitor.get_by_text("goes on from where you left it")).to_be_visible()
    press(visitor, "Play")
    play_on(visitor)
    visitor.evaluate(f"() => {{ {PLAYER}.currentTime = {VIDEO_S}; }}")
    heading(visitor, "Thank you for taking part")

    plays, actions, _ = logged(site, api, link)
    assert actions == [
        [pytest.approx(lost_s, abs=0.3), "lost", "Which ladder?"],
        [pytest.approx(VIDEO_S, abs=0.3), "ended", ""],
    ]
    assert times_shown([Play(*row) for row in plays], VIDEO_S)[[0, 1, -1]].tolist() == [1, 1, 0]
    assert visitor.evaluate("localStorage.length") == 0


@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed (ATTNWEB_FIREFOX)")
def test_firefox_walks_the_same_way(site, api, link, tmp_path):
    with firefox(tmp_path) as fox:
        fox.send("Navigate", url=link["url"])
        fox.press("I agree")
        fox.press("Start")
        fox.press("Play")
        asked_s = fox.evaluate(PROBES)[1]
        fox.until(f"{PLAYER}.currentTime > 1")
        assert fox.until(CAPTION) == "Keep three points of contact."
        fox.press("Pause")
        fox.press("Play")
        fox.until(f"{PLAYER}.currentTime > 2")
        own_tab = fox.send("GetWindowHandle")
        fox.send("SwitchToWindow", handle=fox.send("NewWindow", type="tab")["handle"])
        fox.send("SwitchToWindow", handle=own_tab, focus=False)
        fox.until(f"{PLAYER}.paused")
        fox.send("SwitchToWindow", handle=own_tab)
        fox.press("Play")
        fox.press("Full screen")
        fox.until("document.fullscreenElement?.id === 'stage'")
        fox.evaluate(f"{PLAYER}.currentTime = {asked_s - 2.5}")
        fox.shown("//*[@id='probe-card']")
        fox.screenshot("firefox-probe")
        fox.press("On the video")
        fox.press("I'm lost")
        fox.send("ElementSendKeys", id=fox.shown("//*[@id='comment']"), text="Zu schnell")
        fox.press("Send and go on")
        fox.screenshot("firefox-video")
        fox.evaluate(f"{PLAYER}.currentTime = {VIDEO_S}")
        fox.shown("//h1[. = 'Thank you for taking part']")

    plays, actions, _ = logged(site, api, link)
    assert [action[1:] for action in actions] == [
        ["paused", ""], ["hidden", ""], ["on the video", ""], ["lost", "Zu schnell"], ["ended", ""]
    ]  # fmt: skip
    shown = times_shown([Play(*row) for row in plays], VIDEO_S)
    assert shown[[0, 1, int(asked_s - 5), int(asked_s - 1), -1]].tolist() == [1, 1, 0, 1, 0]
