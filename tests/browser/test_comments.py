"""Commenting beside the player, which must keep its place and whatever is typed."""

from playwright.sync_api import expect

from tests.support import films
from tests.support.pages import audit


def test_comments_are_posted_without_losing_the_place_or_any_words(page, api, tmp_path):
    study = api.post("studies/", name="Commented")["id"]
    video = api.post("videos/", films.numbered(tmp_path / "a.mp4", seconds=20), study=study)["id"]
    api.wait_for_jobs(study)
    page.goto(f"/videos/{video}/")
    player, items = page.locator("#player"), page.locator("#comments .comment")
    field = page.get_by_role("textbox", name="Comment on this time")
    player.evaluate("player => { player.currentTime = 12.5; }")
    expect(page.get_by_label("Time in the video")).to_have_value("0:12.5")

    field.fill("Too <fast>")
    page.get_by_role("button", name="To fix: this time").dblclick()
    expect(items).to_contain_text(["Too <fast>"])
    expect(field).to_have_value("")

    page.get_by_label("Change the comment").click()
    page.get_by_label("Your comment at").fill("Half edited")
    field.fill("Half typed")
    field.press("Enter")
    expect(items).to_have_count(2)
    expect(page.get_by_label("Your comment at").first).to_have_value("Half edited")

    field.fill("Not sent")
    page.route("**/comments/", lambda route: route.abort())
    field.press("Enter")
    expect(page.locator("#comments").get_by_role("alert")).to_contain_text("not saved")
    page.unroute("**/comments/")
    page.get_by_label("Tick 0:12 done").click()
    expect(page.get_by_text("1 done")).to_be_visible()
    expect(field).to_have_value("Not sent")
    assert player.evaluate("player => player.currentTime") == 12.5
    saved = api.get("comments/", video=video)["results"]
    assert [(each["start_s"], each["text"], each["state"]) for each in saved] == [
        (12.5, "Too <fast>", "done"),
        (12.5, "Half typed", ""),
    ]

    player.evaluate("player => { player.currentTime = 0; }")
    page.get_by_role("button", name="Play 0:12").click()
    page.wait_for_function(
        "() => document.querySelector('#player').currentTime > 12.5", timeout=9000
    )
    audit(page, "comments")
