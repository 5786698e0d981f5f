import numpy as np
import pytest
from playwright.sync_api import expect

from attnweb.demo.folder import RATE_HZ
from tests.support import files
from tests.support.pages import audit, wait_for_reload

TIMES = {"Video starts": "40", "Dull spans": "0-10; 10-20", "Engaging spans": "20-30; 30-40"}


def click(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()


def create_study_with_video(page, video):
    page.goto("/")
    page.locator("input[type=file]").set_input_files(video)
    expect(page.get_by_role("heading", level=1)).to_have_text(video.stem)
    wait_for_reload(page)
    click(page, "Open the video", "link")
    page.wait_for_url("**/videos/*/")


def add_recordings(page, paths):
    page.goto(f"{page.url.partition('/recordings')[0].rstrip('/')}/recordings/")
    page.locator("input[type=file]").set_input_files(paths)
    page.get_by_text("Give the times now").click()
    for label, typed in TIMES.items():
        page.get_by_label(label, exact=True).fill(typed)
    click(page, "Upload")


def point_at(page, second):
    """Where Plotly itself draws that second."""
    page.locator("#chart").scroll_into_view_if_needed()
    return page.locator("#chart .plot").evaluate(
        """(plot, second) => {
            const [box, axis] = [plot.getBoundingClientRect(), plot._fullLayout.xaxis];
            return [box.left + axis._offset + axis.l2p(second), box.top + box.height / 2];
        }""",
        second,
    )


def test_from_signing_in_to_clicking_the_curve(page, tmp_path):
    create_study_with_video(page, files.write_video(tmp_path / "drill.mkv", codec="libx265"))
    video_url = page.url
    add_recordings(page, [files.write_recording(tmp_path / f"p{n}.edf", n) for n in (1, 2, 3)])
    expect(page.locator(".badge.ready")).to_have_count(3)
    audit(page, "recordings")

    page.goto(video_url)
    page.locator("#chart[data-drawn]").wait_for()
    page.wait_for_function("() => document.getElementById('player')?.readyState > 0")
    x, y = point_at(page, 17)
    page.mouse.click(x, y)

    page.wait_for_function("() => !document.getElementById('player').seeking")
    assert page.locator("#player").evaluate("v => v.currentTime") == pytest.approx(17, abs=0.2)
    assert page.locator(".playhead").bounding_box()["x"] == pytest.approx(x, abs=3)
    page.locator("#player").evaluate("v => v.play()")
    page.wait_for_function(
        "x => document.querySelector('.playhead').getBoundingClientRect().x > x + 20", arg=x
    )


def test_viewers_can_be_overlaid_and_the_curve_smoothed(page, scored):
    page.goto(f"/videos/{scored[1]}/")
    page.locator("#chart[data-drawn]").wait_for()
    lines = page.locator("#chart .scatterlayer .trace")
    drawn = lines.count()
    mean = "document.querySelector('#chart .plot').data.find(t => t.name === 'Audience').y"
    before = np.array(page.evaluate(f"() => {mean}"), float)

    page.get_by_text("Options").click()
    page.get_by_label("Show each viewer").check()
    expect(lines).to_have_count(drawn + 8)
    page.get_by_label("Smoothing").fill("21")

    page.wait_for_function(f"most => Math.max(...{mean}) < most - 0.05", arg=before.max())


def test_a_sessions_page_shows_its_trace_and_zooms_into_the_signal(page, api, scored):
    session = api.get("sessions/", video=scored[1])["results"][0]["id"]
    page.goto(f"/sessions/{session}/")
    page.locator("#chart[data-drawn]").wait_for()
    expect(page.locator("[data-usable]")).to_contain_text("usable")
    audit(page, "session")

    click(page, "Zoom in")

    page.wait_for_function("() => document.querySelector('[data-chart]').data[0].x[0] > 20")


def test_an_unknown_table_is_previewed_and_confirmed(page, tmp_path):
    np.savetxt(tmp_path / "p1.csv", files.viewer_uv(1), "%.2f", header="signal", comments="")
    create_study_with_video(page, files.write_video(tmp_path / "drill.mp4"))
    add_recordings(page, [tmp_path / "p1.csv"])

    click(page, "Confirm the table", "link")
    expect(page.get_by_label("signal", exact=True)).to_be_checked()
    audit(page, "confirm-table")
    page.get_by_label("Samples a second").fill(str(RATE_HZ))
    page.get_by_label("Unit").select_option("uV")
    click(page, "Read it this way")

    expect(page.locator(".badge.ready")).to_have_text("included")


def test_an_upload_goes_on_after_a_dropped_connection(page, api, tmp_path):
    folder = files.write_study(tmp_path / "large", 1)
    (folder / "filler.bin").write_bytes(np.random.default_rng(0).bytes(9 << 20))
    study, offsets = api.post("studies/", name="Resumed")["id"], []

    def drop_the_second_part_twice(route):
        offsets.append(int(route.request.url.rpartition("=")[2]) >> 20)
        route.abort() if len(offsets) in (2, 3) else route.continue_()

    page.route("**/parts/?*", drop_the_second_part_twice)
    page.goto(f"/studies/{study}/import/")
    page.locator("input[type=file]").set_input_files(files.zipped(folder))
    click(page, "Import")

    expect(page.get_by_text("The connection dropped")).to_be_visible()
    expect(page.locator(".badge.ready")).to_have_text("loaded")
    assert offsets == [0, 4, 4, 4, 8]
