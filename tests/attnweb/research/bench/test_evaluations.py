import json
import re
import shutil

import pytest
from django.utils.html import escape

from analysis.evaluation.schemes import SCHEMES
from analysis.evaluation.wording import in_todays_words
from analysis.methods.presets import PRESETS
from attnweb.cli import main
from attnweb.research.bench.wording import verdict
from attnweb.study.viewings.models import Session
from tests.support import files
from tests.support.bench import SPANS, csv_rows, finish, label, start
from tests.support.jobs import drain


def page_of(user, study, run):
    return user.web.get(f"/studies/{study.pk}/bench/{run['id']}/").text


def test_the_command_the_api_and_the_pages_agree(labelled, owner, study_folder, tmp_path, capsys):
    folder = shutil.copytree(study_folder, tmp_path / "labelled")
    rows = "".join(f"{files.VIDEO},{a},{b},{text},{text}\n" for a, b, text in SPANS)
    (folder / "segments.csv").write_text(f"video,start_s,end_s,name,label\n{rows}")

    for method, scheme in [("default", "participants"), ("gf", "groups"), ("gf", "within")]:
        options = ["--method", method, "--scheme", scheme, "--shuffled-epochs", "--json"]
        assert main(["evaluate", str(folder), *options]) == 0
        printed = json.loads(capsys.readouterr().out)
        asked = {"method": method, "scheme": scheme, "shuffled_epochs": True}
        _, run = finish(owner, "evaluations", labelled, **asked)

        shared = printed.keys() - {"simulated", "problems"}
        assert {key: run["report"][key] for key in shared} == {key: printed[key] for key in shared}
        page = page_of(owner, labelled, run)
        shown = dict(re.findall(r'data-figure="(\w+)">([\d.]+)<', page))
        names = ("auc", "balanced_accuracy", "span_accuracy", "chance")
        assert shown == {name: f"{printed[name]:.3f}" for name in names}
        badge = f'<span class="badge">{in_todays_words(printed["scheme_title"])}</span>'
        sections = page.split("<section")[1:-1]
        assert len(sections) == 5 and all(badge in section for section in sections)
        assert escape(verdict(printed)) in page
        assert main(["evaluate", str(folder), *options[:-2]]) == 0
        assert f"Verdict: {verdict(printed)}" in capsys.readouterr().out


def test_the_overview_leads_with_the_studys_own_method(labelled, researcher):
    overview = f"/studies/{labelled.pk}/bench/"
    assert "has not been evaluated here yet" in researcher.web.get(overview).text

    for method in ("", "gf"):
        researcher.web.post(overview, {"method": method, "scheme": "participants"})
    drain()

    assert re.search(r"high, default is right \d+% of", researcher.web.get(overview).text)
    table = researcher.api.get(f"/api/v1/studies/{labelled.pk}/held-out-figures/?format=csv")
    rows = csv_rows(table)
    assert [row["method"] for row in rows] == ["gf", "default"]
    assert float(rows[1]["auc"]) > 0.8


def test_shuffled_epochs_come_only_beside_the_held_out_figure(labelled, owner):
    alone = owner.api.post("/api/v1/evaluations/", {"study": labelled.pk, "scheme": "shuffled"})
    _, plain = finish(owner, "evaluations", labelled)
    url, both = finish(owner, "evaluations", labelled, shuffled_epochs=True)

    assert alone.status_code == 400
    assert "Leaking" not in page_of(owner, labelled, plain)
    assert "Leaking: shuffling" in page_of(owner, labelled, both)
    rows = csv_rows(owner.api.get(f"{url}tables/figures/?format=csv"))
    assert [row["scheme"] for row in rows] == [
        "Leave one participant out",
        "Shuffled epochs (leaking)",
    ]
    assert "eaking" not in owner.api.get(f"/api/v1/studies/{labelled.pk}/held-out-figures/").text
    for name, n_rows in {"participants": 4, "confusion": 4, "roc": 102}.items():
        rows = csv_rows(owner.api.get(f"{url}tables/{name}/?format=csv"))
        assert [row["scheme"] for row in rows] == ["Leave one participant out"] * n_rows


def test_every_preset_and_scheme_gives_a_page_or_says_what_it_needs(labelled, owner):
    refusals = {}
    for asked in [*({"method": name} for name in PRESETS), *({"scheme": s} for s in SCHEMES)]:
        _, run = finish(owner, "evaluations", labelled, **asked)
        if run["status"] == "failed":
            refusals[next(iter(asked.values()))] = run["error"]
        assert ("Confusion matrix" if run["report"] else "Try again") in page_of(
            owner, labelled, run
        )

    assert refusals.keys() == {"ecg", "ecg-forest", "videos", "sessions"}
    assert "No viewing is usable with ecg" in refusals["ecg"]
    assert "at least two videos" in refusals["videos"]


def test_many_classes_are_shown_against_their_own_chance(study, scored, owner):
    label(scored, [(0, 10, "rest"), (10, 20, "<b>sums</b>"), (20, 30, "reading")])

    _, refused = finish(owner, "evaluations", study)
    _, run = finish(owner, "evaluations", study, method="user-state")

    assert "user-state learns any labels" in refused["error"]
    page = page_of(owner, study, run)
    assert re.search(
        r"3 labels apart, user-state is right \d+% of the time, and guessing 33%", page
    )
    assert "Scored &lt;b&gt;sums" in page


def test_a_cancelled_evaluation_can_be_retried(labelled, owner):
    url = start(owner, "evaluations", labelled)

    assert owner.api.post(f"{url}retry/").status_code == 400
    assert owner.api.post(f"{url}cancel/").json()["status"] == "cancelled"
    drain()
    assert owner.api.get(url).json()["report"] is None
    assert owner.api.post(f"{url}adopt/").status_code == 400
    assert owner.api.get(f"{url}tables/roc/").status_code == 400
    assert owner.api.post(f"{url}retry/").json()["status"] == "running"
    drain()
    assert owner.api.get(url).json()["progress"] == 1


def test_changed_data_outdates_a_run_and_repeating_keeps_it(labelled, owner):
    url, before = finish(owner, "evaluations", labelled)
    Session.objects.filter(participant__code="p1").update(inclusion="exclude")

    again = owner.api.post(f"{url}repeat/").json()
    drain()

    assert not before["outdated"]
    assert owner.api.get(url).json() == before | {"outdated": True}
    report = owner.api.get(f"/api/v1/evaluations/{again['id']}/").json()["report"]
    assert report["n_participants"] == 3
    assert report["notes"][0].startswith("1 of 4 viewings are left out")


def test_two_runs_are_compared_participant_by_participant(labelled, owner):
    runs = [finish(owner, "evaluations", labelled, method=name)[1] for name in ("gf", "default")]
    pair = f"first={runs[0]['id']}&second={runs[1]['id']}"

    found = owner.api.get(f"/api/v1/studies/{labelled.pk}/figure-comparison/?{pair}").json()

    auc = found["figures"][0]
    gain = runs[1]["report"]["auc"] - runs[0]["report"]["auc"]
    assert (auc["n"], auc["difference"]) == (4, pytest.approx(gain, abs=1e-6))
    assert auc["lower"] < auc["difference"] < auc["upper"]
    assert {"setting": "families", "first": "gradient", "second": "bands"} in found["settings"]
    page = owner.web.get(f"/studies/{labelled.pk}/bench/compare/?{pair}").text
    assert f"{gain:+.3f}".replace("-", "−") in page


@pytest.mark.parametrize(
    ("p_value", "claim"),
    [(0.01, "better than chance"), (0.05, "chance alone"), (None, "too little")],
)
def test_the_headline_claims_no_more_than_the_test_against_chance(p_value, claim):
    report = {"method": "gf", "classes": ["low", "high"], "balanced_accuracy": 0.9, "chance": 0.5}

    assert claim in verdict(report | {"p_value": p_value})
