from playwright.sync_api import expect

from tests.support.pages import audit


def test_the_pages_of_a_study_are_accessible(page, api, scored):
    study, video = scored
    person = api.get("participants/", study=study)["results"][0]["id"]
    pages = {
        "studies": "/",
        "study": f"/studies/{study}/",
        "participants": f"/studies/{study}/participants/",
        "participant": f"/participants/{person}/",
        "import": f"/studies/{study}/import/",
        "jobs": f"/studies/{study}/jobs/",
        "settings": f"/studies/{study}/settings/",
        "delete": f"/studies/{study}/settings/delete/",
        "video-file": f"/videos/{video}/edit/",
        "team": f"/studies/{study}/team/",
        "audit": f"/studies/{study}/team/audit/",
        "account": "/account/",
        "manual": "/manual/",
    }
    for name, url in pages.items():
        assert page.goto(url).ok
        audit(page, name)


def test_a_visitor_is_asked_to_sign_in_and_can_read_the_api_reference(visitor):
    visitor.goto("/")
    expect(visitor.get_by_role("heading", level=1)).to_have_text("Sign in")
    audit(visitor, "sign-in")

    visitor.goto("/api/docs/")
    visitor.locator("#operations-tag-videos").click()

    expect(visitor.get_by_text("/api/v1/videos/{id}/ensemble/").first).to_be_visible()
    audit(visitor, "api-reference")
