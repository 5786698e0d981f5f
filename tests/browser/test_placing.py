"""Seeing where the video lies in a recording, and moving it."""

import pytest
from playwright.sync_api import expect

from tests.support import pages
from tests.support.marked import write_marked

PLOT = "document.querySelector('[data-chart]')"
PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


@pytest.fixture
def sessions(api, tmp_path):
    study = api.post("studies/", name="To be placed")["id"]
    video = api.post("videos/", study=study, name="Lesson", duration_s=25)["id"]
    markers = [(2, "hello"), (2.1, "crowded"), (41.25, "play")]
    paths = [write_marked(tmp_path / f"p{n}.edf", n, markers) for n in (1, 2)]
    made = [api.post("sessions/", path, video=video, code=path.stem) for path in paths]
    api.wait_for_jobs(study)
    return made


def drag_start_to(page, time_s):
    handle = page.get_by_role("slider", name="The video's start")
    handle.scroll_into_view_if_needed()
    box = handle.bounding_box()
    x = page.evaluate(
        f"t => {{ const axis = {PLOT}._fullLayout.xaxis;"
        f" return {PLOT}.getBoundingClientRect().left + axis._offset + axis.l2p(t); }}",
        time_s,
    )
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(x, box["y"] + 100, steps=3)
    page.mouse.up()


def bands(page):
    shapes = page.evaluate(f"() => {PLOT}.layout.shapes.filter((shape) => shape.name)")
    return {shape["name"]: (shape["x0"], shape["x1"]) for shape in shapes}


def test_the_start_is_dragged_over_all_channels_and_saved(page, api, sessions):
    path = f"sessions/{sessions[0]['id']}/"
    api.request("PATCH", path, json={"low_spans": "0-15", "high_spans": "15-30"})
    api.wait_for_jobs(sessions[0]["study"])
    page.goto(f"/{path}")
    start, handle = page.get_by_label("Video starts", exact=True), page.get_by_role("slider")
    expect(handle).to_have_text("Drag to the video's start")
    for text in ("Fp1", "Fp2", "Strip", "play", "Dull", "Engaging"):
        expect(page.locator("[data-chart]")).to_contain_text(text)

    expect(page.locator("[data-chart]")).not_to_contain_text("crowded")
    drag_start_to(page, 35)
    assert float(start.input_value()) == pytest.approx(35, abs=0.1)
    drag_start_to(page, 41)
    expect(start).to_have_value("41.25")
    handle.press("ArrowLeft")
    assert bands(page) == {"Dull": (0, 15), "Engaging": (15, 30), "Video": (41.15, 66.15)}
    pages.audit(page, "session-dragged")
    page.get_by_role("button", name="Save the times").click()

    pages.wait_for_reload(page)
    expect(page.get_by_text("Video starts at 41.15 s", exact=True)).to_be_visible()
    assert (api.get(path)["video_start_s"], api.get(path)["status"]) == (41.15, "ready")

    page.get_by_label("Or at this marker").select_option("hello")
    assert bands(page)["Video"] == (2, 27)
    page.get_by_role("link", name="Change how it is read").click()
    expect(page.get_by_label("Strip holds")).to_be_visible()
    pages.audit(page, "read-again")


def test_cells_spread_over_the_table_and_named_rows_go_by_name(page, api, sessions):
    page.goto(f"/videos/{sessions[0]['video']}/recordings/")
    first = page.get_by_label("Video starts for p1")

    first.evaluate(PASTE, "40\t0\t20\t20\t40\r\n0:41\t0\t10\t10\t30\r\n")
    expect(page.get_by_label("Video starts for p2")).to_have_value("0:41")
    expect(page.get_by_label("Engaging spans for p2")).to_have_value("10-30")
    first.evaluate(PASTE, "1\n2\n3")
    assert "only 2 fit" in first.evaluate("input => input.validationMessage")
    expect(first).to_have_value("40")
    first.evaluate(PASTE, "p2\t42\np7\t43\n")
    pages.audit(page, "place-many")
    page.get_by_role("button", name="Use these rows").click()

    expect(page.get_by_role("alert")).to_contain_text("no viewing belongs to p7")
    pages.audit(page, "place-many-refused")
    page.get_by_label("Or at this marker").select_option("play")
    page.get_by_role("button", name="Apply to all").click()

    expect(page.get_by_text("By marker play")).to_be_attached()
    pages.wait_for_reload(page)
    expect(first).to_be_hidden()
    page.get_by_label("Show and edit the times").check()
    expect(page.get_by_text("By marker play")).to_be_visible()
    api.wait_for_jobs(sessions[0]["study"])
    placed = api.get("sessions/", video=sessions[0]["video"])["results"]
    assert [session["video_start_s"] for session in placed] == [41.25, 42]
