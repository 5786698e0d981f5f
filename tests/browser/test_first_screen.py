"""The demo's Results page: what fits on the first screen, how much it says, and its player."""

import re

import pytest
from playwright.sync_api import expect

from tests.support import pages
from tests.support.site import wait_until

MOST_WORDS = 340
LAPTOP, TAB_BAR_PX = {"width": 1366, "height": 768}, 56
LOAD = "from attnweb.demo.services import load_demo; print(load_demo())"
# Where each track draws a second: Plotly's own idea of it for charts, and the box for strips.
PLACES = """second => [...document.querySelectorAll(".timeline .plot")].map((plot) => {
  const axis = plot._fullLayout.xaxis;
  return plot.getBoundingClientRect().left + axis._offset + axis.l2p(second);
})"""
CROWD = """() => {
  const headline = document.querySelector(".headline");
  const textContent = "A long headline. ".repeat(12);
  Object.assign(headline, { className: "headline long", textContent });
  for (const textContent of Array(3).fill("A warning that changes how to read the curve.")) {
    const note = Object.assign(document.createElement("p"), { className: "notice", textContent });
    headline.after(note);
  }
}"""
TURN_UPRIGHT = """async (player) => {
  const canvas = Object.assign(document.createElement("canvas"), { width: 90, height: 160 });
  player.srcObject = canvas.captureStream();
  canvas.getContext("2d").fillRect(0, 0, 90, 160);
  await new Promise((resolve) => player.addEventListener("loadedmetadata", resolve));
}"""


@pytest.fixture(scope="module")
def demo(browser, site):
    """A signed-in profile, and the ids of the two cuts."""
    password = site.shell(LOAD).split()[-1]
    with browser.new_context(base_url=site.url, viewport=LAPTOP, has_touch=True) as context:
        with pages.watched_tab(context, site.url) as page:
            pages.sign_in(page, "demo", password)

        def listed(what):
            return context.request.get(f"/api/v1/{what}/?page_size=1000").json()["results"]

        wait_until(
            lambda: not {"queued", "running"} & {j["status"] for j in listed("jobs")}, 300, 1
        )
        yield context, [video["id"] for video in listed("videos")]


@pytest.fixture
def page(demo, site):
    with pages.watched_tab(demo[0], site.url) as page:
        open_results(page, demo[1][0])
        yield page


def open_results(page, video):
    page.goto(f"/videos/{video}/")
    page.locator("#chart[data-drawn]").wait_for()
    page.locator("#lanes .meter").last.filter(has_text=re.compile(r"\S")).wait_for(state="attached")
    page.wait_for_function("() => document.getElementById('player').readyState > 0")


def now(page):
    return page.locator("#player").evaluate("player => player.currentTime")


def bottom(page, selector):
    box = page.locator(selector).bounding_box()
    return box["y"] + box["height"]


def test_both_cuts_answer_on_the_first_screen_in_half_the_words(page, demo):
    for video in reversed(demo[1]):
        open_results(page, video)
        text = page.inner_text("main")
        assert "Suggestion" in text and "Skipped" in text and "to fix" in text
        assert len(text.split()) <= MOST_WORDS
    page.evaluate(CROWD)
    page.locator("#player").evaluate(TURN_UPRIGHT)
    for part in (".headline", ".answer .notice >> nth=2", "#player", "#chart", ".strip.cues"):
        expect(page.locator(part)).to_be_in_viewport(ratio=0.999)

    page.set_viewport_size(pages.PHONE)
    page.evaluate("() => document.querySelectorAll('.answer .notice').forEach((n) => n.remove())")
    assert bottom(page, "#chart") <= pages.PHONE["height"] - TAB_BAR_PX
    picture = page.locator("#player").bounding_box()
    assert picture["width"] >= 0.9 * pages.PHONE["width"]
    assert picture["height"] == pytest.approx(picture["width"] * 16 / 9, abs=1)


def test_on_a_phone_a_tap_on_the_curve_or_on_play_shows_the_picture(page):
    page.set_viewport_size(pages.PHONE)
    for control in ("#chart", ".bar .play", "#moment-2 [data-play]"):
        page.evaluate("scrollTo(0, 0)")
        page.locator(control).first.tap()
        wait_until(lambda: bottom(page, "#player") <= pages.PHONE["height"] - TAB_BAR_PX, 15)
        for part in ("#player", ".bar .play"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_every_track_shares_the_axis_and_scrubs(page):
    mark, segment = page.locator(".marks a").first, page.locator(".segments > *").nth(2)
    assert mark.inner_text() == page.locator(".moment.dip .mark").first.inner_text() == "1"
    for _ in range(2):
        for span in (mark, segment):
            places = page.evaluate(PLACES, float(span.get_attribute("data-start")))
            assert places == pytest.approx([span.bounding_box()["x"]] * len(places), abs=1)
        page.locator("#player").evaluate("player => { player.currentTime = 60; }")
        page.get_by_role("button", name="Zoom the timeline in").click()
    assert len(places) > 5 and page.locator(".playhead").count() == 1
    page.locator("#chart").press("0")

    (start, *_), (end, *_) = page.evaluate(PLACES, 20), page.evaluate(PLACES, 80)
    y = bottom(page, "#chart") - 40
    page.mouse.move(start, y)
    page.mouse.down()
    assert now(page) == pytest.approx(20, abs=0.2)
    page.mouse.move(end, y, steps=3)
    assert now(page) == pytest.approx(80, abs=0.2)
    page.mouse.up()
    assert page.locator(".playhead").bounding_box()["x"] == pytest.approx(end, abs=2)

    finger = page.context.new_cdp_session(page)
    for kind, x in (("Start", end), ("Move", end - 60), ("Move", start), ("End", None)):
        points = [{"x": x, "y": y}] if x else []
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(page.locator("#chart")).to_have_attribute("aria-valuetext", re.compile("0:(19|20)"))


def test_the_player_works_by_keyboard_alone(page):
    player, chart = page.locator("#player"), page.locator("#chart")
    expect(player).to_have_js_property("controls", False)
    for key in ("ArrowUp", "ArrowRight", "m", "c"):
        chart.press(key)
    assert now(page) == 6 and player.evaluate("p => p.muted && p.textTracks[0].mode") == "showing"
    expect(page.locator(".bar .time")).to_contain_text("0:06")
    page.get_by_label("Volume").press("ArrowRight")
    assert player.evaluate("p => [p.muted, p.volume]") == [False, 0.05]
    page.get_by_label("Playback rate").press("ArrowDown")
    expect(player).to_have_js_property("playbackRate", 1.25)
    chart.press("Space")
    page.get_by_role("button", name="Pause", exact=True).press("Enter")
    expect(player).to_have_js_property("paused", True)
    chart.press("f")
    expect(page.locator(":fullscreen #chart")).to_be_in_viewport(ratio=0.999)
    chart.press("f")
    expect(page.locator(":fullscreen")).to_have_count(0)

    page.get_by_role("button", name="About the curve").press("Enter")
    expect(page.locator(":popover-open")).to_contain_text("memory task")
    page.keyboard.press("Escape")
    pages.audit(page, "demo-results")
