"""Rehearsing a link, passing a computer on, and going back to the service that sent a viewer."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support import pages
from tests.support.pages import audit
from tests.support.taking_part import (
    agree,
    heading,
    link_with,
    play_on,
    press,
    see_clip,
    write_film,
)

TO_THE_END = "player => player.currentTime = player.duration"


@pytest.fixture(scope="module")
def link(api, tmp_path_factory):
    film = write_film(tmp_path_factory.mktemp("films") / "upright.mp4", 8, size="90x160")
    return link_with(api, film, sensor="offered", probes=0)


@pytest.fixture
def recruiter():
    """A stand-in for Prolific on loopback. It notes each request's path and referrer."""
    seen = []

    class Noting(BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append((self.path, self.headers["Referer"]))
            self.send_error(410, "Credited")

    with ThreadingHTTPServer(("127.0.0.1", 0), Noting) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", seen
        server.shutdown()


def watch(page):
    press(page, "Play")
    play_on(page, 1.5)
    page.locator("#player").evaluate(TO_THE_END)
    heading(page, "Thank you for taking part")


def test_a_rehearsal_has_the_simulated_headset_and_sends_no_chunk(api, page, link):
    chunks = []
    page.on("request", lambda request: request.method == "PUT" and chunks.append(request.url))
    agree(page, f"/links/{link['id']}/rehearse/")
    heading(page, "Do you have a sensor?")
    audit(page, "live-rehearsal")
    press(page, "Use the simulated headset")
    expect(page.locator("#sensors .good")).to_be_visible()
    press(page, "Continue")
    see_clip(page, 1)
    colours = "field => [field, field.firstChild].map(getComputedStyle).map((style) => "
    colours += "[style.backgroundColor, style.borderColor, style.filter, style.opacity])"
    for scheme in ("dark", "light"):
        page.emulate_media(color_scheme=scheme)
        field, circle = page.locator("#field").evaluate(colours)
        assert (field[0], circle[1]) == ("rgb(86, 93, 102)", "rgb(154, 161, 170)")
        assert field[2:] == circle[2:] == ["none", "1"]
    page.get_by_role("link", name="Skip ahead").click()

    heading(page, "Now watch the video")
    page.set_viewport_size(pages.PHONE)
    page.wait_for_function("() => document.getElementById('player').videoWidth > 0")
    box = page.locator("#player").bounding_box()
    assert box["width"] > 0.9 * pages.PHONE["width"]
    assert box["height"] / box["width"] == pytest.approx(16 / 9, abs=0.01)
    expect(page.get_by_role("button", name="I'm lost")).to_be_in_viewport(ratio=1)
    watch(page)
    page.get_by_role("link", name="End the rehearsal").click()
    assert not chunks
    assert not api.get("participants/", study=link["study"])["results"]


def test_back_shows_neither_the_team_nor_the_viewer_before(api, visitor, link):
    pages.sign_in(visitor, api.name)
    visitor.goto(f"/studies/{link['study']}/participants/")
    visitor.goto(f"/links/{link['id']}/next-viewer/")
    press(visitor, "Sign out and start")
    visitor.get_by_label("I agree to take part").check()
    press(visitor, "Start")
    press(visitor, "Watch without a sensor")
    watch(visitor)
    press(visitor, "Next viewer at this computer")
    heading(visitor, "Before you take part")

    for words in ("gone to the next viewer", "Before you take part", "Sign in", "Sign in"):
        visitor.go_back()
        heading(visitor, words)


def test_a_recruited_viewer_carries_on_and_is_sent_back(api, browser, site, page, link, recruiter):
    address, seen = recruiter
    sent_back = {"id_parameter": "PID", "completion_url": address + "/done?code={id}"}
    url = api.post("links/", study=link["study"], videos=link["videos"], sensor="none", **sent_back)
    url = url["url"] + "?PID=5f3a"
    with pages.profile(browser, site.url) as context:
        viewer = context.new_page()
        viewer.clock.install()
        agree(viewer, url)
        heading(viewer, "Now watch the video")
        viewer.goto(url)
        viewer.get_by_role("link", name="Carry on").click()
        watch(viewer)
        assert not seen
        expect(viewer.get_by_role("button", name="Stay here")).to_be_visible()
        viewer.clock.run_for(20_000)
        viewer.wait_for_url(f"{address}/**")
        viewer.goto(url)
        viewer.get_by_role("link", name="receipt").click()
        expect(viewer.get_by_role("button", name="Stay here")).to_be_hidden()
        viewer.get_by_role("link", name="Finish at 127.0.0.1").click()
        viewer.wait_for_url(f"{address}/**")
    assert seen[0] == ("/done?code=5f3a", None)

    api.wait_for_jobs(link["study"])
    page.goto(f"/studies/{link['study']}/participants/?search=5f3a")
    expect(page.locator(".roster > li")).to_contain_text("Usable")
    audit(page, "progress")
