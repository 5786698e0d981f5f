from dataclasses import replace
from datetime import UTC, datetime

import pytest

from analysis.methods.method import rules
from analysis.methods.presets import PRESETS
from attnweb.research.bench import selecting
from attnweb.research.bench.forms import MethodForm
from attnweb.study.studies.settings import settings_of
from attnweb.study.viewings.models import Recording
from tests.support.bench import csv_rows, finish
from tests.support.jobs import drain


def as_sent(method, **changes):
    """What a browser sends for the settings form."""
    values = {field.name: field.value() for field in MethodForm(method=method)} | changes
    lists = {name: sorted(value) for name, value in values.items() if isinstance(value, list)}
    return {name: value for name, value in values.items() if value is not False} | lists


def test_the_api_edits_settings_and_goes_back_to_the_preset(study, scored, researcher):
    url, ensemble = f"/api/v1/studies/{study.pk}/method/", f"/api/v1/videos/{scored.pk}/ensemble/"
    before = researcher.api.get(ensemble).json()["mean"]

    researcher.api.patch(url, {"changes": {"baseline": "none"}})
    edited = researcher.api.patch(url, {"changes": {"band_pass": True}}).json()
    drain()
    assert edited["changes"] == {"band_pass": True, "baseline": "none"}
    assert researcher.api.get(ensemble).json()["mean"] != before

    assert researcher.api.delete(url).json()["changes"] == {}
    drain()
    assert researcher.api.get(ensemble).json()["mean"] == before
    assert study.results.count() == 2


@pytest.mark.parametrize(
    "body",
    [
        '{"changes": {"k": 0}}',
        '{"changes": {"k": {"a": []}}}',
        '{"changes": {"name": "gf"}}',
        '{"changes": {"target": "states"}}',
        '{"changes": {"\\ud800": 1}}',
        '{"changes": {"wavelet": "\\ud800\\u0000"}}',
        '{"changes": []}',
        "[]",
    ],
)
def test_bad_settings_change_nothing(study, owner, body):
    url = f"/api/v1/studies/{study.pk}/method/"

    assert owner.api.patch(url, body, content_type="application/json").status_code == 400
    assert owner.api.get(url).json()["changes"] == {}


def test_saving_the_form_untouched_keeps_every_preset():
    for method in PRESETS.values():
        form = MethodForm(as_sent(method), method=method)

        assert form.is_valid(), form.errors
        assert method.changed(form.cleaned_data) == method
        assert [field.name for _, fields in form.groups() for field in fields] == list(rules())


def test_the_page_edits_settings_and_goes_back_to_the_preset(study, researcher):
    url, default = f"/studies/{study.pk}/bench/settings/", PRESETS["default"]

    refused = researcher.web.post(url, as_sent(default, wavelet_levels="1, 2"))
    assert "a list of 6 whole numbers" in refused.text
    researcher.web.post(url, as_sent(default, hann=True, remove_blinks=False, baseline="single"))
    assert (
        "default with remove_blinks off, hann on, baseline single" in researcher.web.get(url).text
    )

    researcher.web.post(url, {"reset": ""})
    study.refresh_from_db()
    assert study.method_settings == {}


def test_both_tools_proposals_can_be_adopted_together(study, scored, researcher):
    spikes, found = finish(researcher, "selections", study, kind="thresholds", method="dwt")
    wavelet, grid = finish(researcher, "selections", study, kind="wavelets", method="dwt")

    for url in (spikes, wavelet):
        assert researcher.api.post(f"{url}adopt/").json()["adopted"]
    drain()

    study.refresh_from_db()
    both = found["report"]["changes"] | grid["report"]["changes"]
    assert settings_of(study).method == PRESETS["dwt"].changed(both)
    assert found["report"]["low_uv"] < 0 < found["report"]["high_uv"]
    assert len(csv_rows(researcher.api.get(f"{spikes}tables/recordings/?format=csv"))) == 4 * 3
    cells = csv_rows(researcher.api.get(f"{wavelet}tables/grid/?format=csv"))
    assert len(cells) == len(grid["report"]["bands"]) * 21 * 10
    assert researcher.api.get(f"{wavelet}tables/roc/").status_code == 400


def test_thresholds_come_in_date_order_and_name_what_was_skipped(study, scored, owner, monkeypatch):
    def dated(session, load=selecting.load_viewing):
        viewing, day = load(session), {"p1": 20, "p2": 5, "p3": 12}[session.participant.code]
        at = datetime(2024, 3, day, tzinfo=UTC if day > 10 else None)
        return replace(viewing, recording=replace(viewing.recording, started_at=at))

    monkeypatch.setattr(selecting, "load_viewing", dated)
    Recording.objects.filter(session__participant__code="p4").delete()

    address = owner.web.post(f"/studies/{study.pk}/bench/tools/", {"kind": "thresholds"}).url
    drain()

    report = study.bench_runs.get().report
    assert [each["participant"] for each in report["recordings"]] == ["p2", "p3", "p1"]
    assert [each["participant"] for each in report["skipped"]] == ["p4"]
    assert "1 viewing could not be used" in owner.web.get(address).text
