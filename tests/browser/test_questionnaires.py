from playwright.sync_api import expect

from tests.support.pages import audit


def click(scope, name, role="button"):
    scope.get_by_role(role, name=name, exact=True).click()


def card(page, number):
    return page.get_by_role("region", name=f"Question {number}", exact=True)


def order(page):
    return page.locator(".question [name$=-text]").evaluate_all("all => all.map(e => e.value)")


def add(page, kind, text):
    click(page, kind)
    page.keyboard.type(text)


def write_questions(page):
    page.get_by_label("Name").fill("Check")
    card(page, 1).get_by_role("textbox", name="Question").fill("Thoughts?")
    add(page, "Scale", "How clear?")
    add(page, "Quiz", "Which fold?")
    card(page, 3).get_by_label("Choices").fill("Valley\nPetl")
    card(page, 3).get_by_label("Right answer").select_option("Petl")
    card(page, 3).get_by_label("Choices").fill("Valley\nPetal")
    expect(card(page, 3).get_by_label("Right answer")).to_have_value("Petal")
    card(page, 3).get_by_label("From").fill("0:10")


def rearrange(page):
    page.keyboard.press("Alt+ArrowUp")
    page.keyboard.press("Alt+ArrowUp")
    assert order(page) == ["Which fold?", "Thoughts?", "How clear?"]
    click(card(page, 2), "Move down")
    click(card(page, 1), "Remove")
    assert order(page) == ["How clear?", "Thoughts?"]
    card(page, 1).get_by_role("heading").drag_to(card(page, 2).get_by_role("heading"))
    click(page, "Undo the removal")
    click(card(page, 3), "Copy")
    page.keyboard.press("Control+a")
    page.keyboard.type("How useful?")
    assert order(page) == ["Which fold?", "Thoughts?", "How clear?", "How useful?"]


def preview_and_save(page):
    click(page, "Save")
    expect(card(page, 1)).to_contain_text("Say where the span starts and ends.")
    card(page, 1).get_by_label("To", exact=True).fill("20")
    audit(page, "questionnaire-editor")
    click(page, "Preview")
    expect(page.get_by_role("dialog").get_by_role("radio", name="5")).to_have_count(2)
    audit(page, "questionnaire-preview")
    page.keyboard.press("Escape")
    click(page, "Save")
    expect(page.get_by_text("This is version 1")).to_be_visible()


def enter_paper(page):
    click(page, "On paper", "link")
    click(page, "Type in answers", "link")
    page.get_by_label("Viewer", exact=True).fill("P1")
    page.get_by_label("Add this viewer").check()
    page.get_by_label("Petal").check()
    page.get_by_label("Thoughts?").fill("I liked the close-up of the hands.")
    audit(page, "questionnaire-type-in")
    click(page, "Save and type the next")
    click(page, "On paper", "link")
    for choice, outcome in [("Vally", "a.csv, line 2: q1: “Vally”"), ("Valley", "1 added")]:
        sheet = f"viewer;q1;q3\nP2;{choice};4".encode()
        file = {"name": "a.csv", "mimeType": "text/csv", "buffer": sheet}
        page.get_by_label("The filled sheet").set_input_files(file)
        page.get_by_label("Add viewers").check()
        click(page, "Import")
        expect(page.get_by_text(outcome)).to_be_visible()
        audit(page, f"questionnaire-import-{choice}")


def test_a_researcher_writes_asks_on_paper_and_rewords(page, api):
    study = api.post("studies/", name="Questions")["id"]
    api.post("videos/", study=study, name="Lesson", duration_s=30)
    page.goto(f"/studies/{study}/questionnaires/")
    expect(page.get_by_role("heading", name="Questions are optional")).to_be_visible()
    audit(page, "questionnaires-empty")
    click(page, "Add the published questions")
    expect(page.get_by_role("link", name="Looking back")).to_be_visible()
    audit(page, "questionnaires")
    click(page, "New questionnaire", "link")
    expect(card(page, 1)).to_be_visible()
    write_questions(page)
    rearrange(page)
    preview_and_save(page)
    enter_paper(page)

    click(page.get_by_label("Pages of this questionnaire"), "Edit", "link")
    card(page, 1).get_by_role("textbox", name="Question").fill("Which fold came last?")
    page.keyboard.press("Enter")
    expect(page.get_by_text("This is version 2")).to_be_visible()
    click(page, "Versions", "link")
    expect(page.get_by_text("Reworded “Which fold?” as “Which fold came last?”")).to_be_visible()
    audit(page, "questionnaire-versions")
    click(page, "Print version 2", "link")
    audit(page, "questionnaire-paper")
    click(page, "Answers", "link")
    expect(page.get_by_role("columnheader", name="Which fold?")).to_be_visible()
    expect(page.get_by_role("row", name="P1")).to_contain_text("Petal right")
    click(page, "P1", "link")
    expect(page.get_by_label("Petal")).to_be_checked()
    audit(page, "questionnaire-correction")
    quiz = api.get("questionnaires/", study=study)["results"][-1]["questions"][0]
    assert (quiz["key"], quiz["start_s"], quiz["end_s"]) == ("q1", 10, 20)
