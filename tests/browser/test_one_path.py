"""From an empty account to a link that can be sent."""

import base64

from playwright.sync_api import expect

from tests.support import files, pages
from tests.support.pages import audit
from tests.support.site import Site

DROP = """(zone, [name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], name));
  zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""
COUNT_CLICKS = "for (const type of ['click', 'drop']) addEventListener(type, () => acted(), true)"
DETAILS = {"Organiser": "Training team", "Contact": "team@example.org", "Retention": "One year"}


def drop(page, name, content, on=".dropzone"):
    page.locator(on).evaluate(DROP, [name, base64.b64encode(content).decode()])


def test_eight_clicks_lead_from_an_empty_account_to_a_link(browser, new_home, tmp_path):
    video, acts = files.write_video(tmp_path / "Fire_drill.mp4"), []
    # The site has a public address, or its link could be sent to nobody. Nothing is asked of it.
    public = {"ATTNWEB_SITE_URL": "http://study.example.org", "ATTNWEB_SECRET_KEY": "k" * 50}
    with Site(new_home(), **public) as site, pages.watched_page(browser, site.serve().url) as page:
        pages.sign_in(page, site.add_user("newcomer").name)
        audit(page, "home-empty")
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.expose_function("acted", lambda: acts.append(page.url))
        page.add_init_script(COUNT_CLICKS)
        page.reload()

        drop(page, video.name, video.read_bytes())
        expect(page.get_by_text("0 of 30 usable viewers")).to_be_visible()
        expect(page.get_by_role("heading", level=1)).to_have_text("Fire drill")
        pages.wait_for_reload(page)
        audit(page, "study-new")
        page.get_by_role("link", name="Choose what to measure").click()
        audit(page, "what-to-measure")
        page.get_by_role("button", name="Save and continue").click()
        for label, typed in DETAILS.items():
            page.get_by_label(label).fill(typed)
        audit(page, "consent")
        page.get_by_role("button", name="Save and continue").click()
        page.get_by_role("button", name="Make the invitation link").click()
        page.get_by_role("button", name="Copy", exact=True).first.click()
        expect(page.get_by_role("button", name="Copied")).to_be_visible()

        audit(page, "invite")
        address = page.evaluate("navigator.clipboard.readText()")
        assert 5 < len(acts) <= 8, acts
        assert address.startswith("http://study.example.org/take-part/")
        page.context.clear_cookies()
        page.goto(address.removeprefix("http://study.example.org"))
        expect(page.get_by_text("team@example.org")).to_be_visible()
        expect(page.get_by_label("I agree")).to_be_visible()


def test_a_wrong_drop_is_refused_before_a_study_is_made(page, api):
    before = api.get("studies/")["count"]
    page.goto("/")

    drop(page, "words.srt", b"1")
    expect(page.get_by_text("Drop one video")).to_be_visible()
    drop(page, "empty.mp4", b"", on="h1")
    expect(page.get_by_text("empty.mp4 is empty")).to_be_visible()

    assert api.get("studies/")["count"] == before


def test_captions_make_no_video_and_wipe_neither_a_warning_nor_a_typed_name(page, api, tmp_path):
    (tmp_path / "bad.srt").write_text("No captions")
    page.goto("/")
    chosen = [files.write_video(tmp_path / "drill.mp4"), tmp_path / "bad.srt"]
    page.locator("input[type=file]").set_input_files(chosen)
    page.wait_for_url("**/studies/*/")
    study = int(page.url.split("/")[-2])
    api.wait_for_jobs(study)
    page.locator("[data-unfinished='0'], [data-activity] a:visible").wait_for(state="attached")
    expect(page.get_by_text("The captions were not added")).to_be_visible()

    captions = b"1\n00:00:00,000 --> 00:00:02,000\nHello\n"
    drop(page, "words.srt", captions)
    expect(page.get_by_text("This takes a video alone")).to_be_visible()
    page.get_by_role("link", name="Add captions").click()
    page.get_by_label("Name", exact=True).fill("Fire drill")
    drop(page, "words.srt", captions, on="#captions .dropzone")

    expect(page.get_by_role("heading", level=1)).to_have_text("Fire drill")
    assert api.get("videos/", study=study)["count"] == 1
