from playwright.sync_api import expect

from tests.support.bench import SPANS
from tests.support.pages import audit, wait_for_reload


def open_part(page, name):
    page.get_by_label("Accuracy pages").get_by_role("link", name=name).click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def audit_charts(page, name, n_charts):
    expect(page.locator(".chart[data-drawn]")).to_have_count(n_charts)
    audit(page, f"bench-{name}")


def test_a_researcher_evaluates_sweeps_adopts_compares_and_saves(page, api, study_zip):
    study, video = api.import_study(study_zip, name="Tuning")
    for start_s, end_s, label in SPANS:
        api.post("segments/", video=video, start_s=start_s, end_s=end_s, name=label, label=label)
    page.goto(f"/studies/{study}/bench/")

    page.get_by_text("Channels, and what is held out").click()
    page.get_by_label("Also shuffle epochs").check()
    press(page, "Evaluate")
    audit_charts(page, "evaluation", 2)
    expect(page.get_by_text("Shuffled epochs (leaking)")).to_be_visible()

    open_part(page, "Sweep")
    press(page, "Neighbours")
    expect(page.get_by_label("Method", exact=True)).to_have_value("gf")
    expect(page.get_by_label("Values to try")).to_have_value("k: 1, 5, 15, 25, 51, 101")
    audit(page, "bench-sweeps")
    page.get_by_label("Values to try").fill("k: 5, 15")
    press(page, "Start the sweep")
    audit_charts(page, "sweep", 3)
    press(page, "Adopt for this study")
    expect(page.get_by_text("The study uses these settings")).to_be_visible()
    wait_for_reload(page)

    page.goto(f"/studies/{study}/bench/compare/")
    audit_charts(page, "compare", 2)
    expect(page.locator("#two-results .legend")).to_contain_text("(in use)")
    open_part(page, "Evaluate")
    audit(page, "bench-overview")
    open_part(page, "Method")
    expect(page.locator(".finding")).to_contain_text("gf with k")
    audit(page, "bench-settings")

    open_part(page, "Tools")
    press(page, "Find spike thresholds")
    audit_charts(page, "thresholds", 1)
    open_part(page, "Tools")
    audit(page, "bench-tools")
    press(page, "Find wavelet and levels")
    audit_charts(page, "wavelets", 6)

    page.get_by_role("link", name="Saved models").click()
    press(page, "Save the model")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    page.get_by_label("Model file").set_input_files(download.value.path())
    press(page, "Upload")
    expect(page.get_by_text("From a file,")).to_be_visible()
    audit(page, "bench-models")
