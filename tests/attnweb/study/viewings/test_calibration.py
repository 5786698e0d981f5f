"""Several spans a state: in the API, in forms, in what is cached and in what is exported."""

import io
import zipfile

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from analysis.recordings.placing import CALIBRATION
from attnweb import __version__
from attnweb.base.core.digest import digest
from attnweb.collect.imports.services import import_folder
from attnweb.research.bench.services import inputs_of
from attnweb.study.studies.services import participant_for
from attnweb.study.viewings import intake, services
from attnweb.study.viewings.models import Session
from tests.support import files
from tests.support.jobs import drain

LOW, HIGH = [[0, 10], [30, 40]], [[10, 20], [20, 30]]
SESSIONS = "/api/v1/sessions/"


@pytest.fixture
def session(video):
    who = participant_for(video.study, "p1")
    return services.create_session(participant=who, video=video, low_spans=LOW, high_spans=HIGH)


@pytest.fixture
def recorded(video, tmp_path):
    """With one span a state, and scored."""
    path = files.write_recording(tmp_path / "p1.edf")
    (session,) = intake.add_sessions(video=video, files=[path], **files.TIMES).sessions
    drain()
    return session


def stored():
    session = Session.objects.get()
    return session.low_spans, session.high_spans


def test_the_api_takes_pairs_and_text_as_json_or_multipart(owner, video):
    either = [LOW[::-1], "0-10; 0:30-0:40", ["0-10", "30-40"], "[[0, 10], [30, 40]]"]
    sent = [(kind, spans) for kind in ("json", "multipart") for spans in either]

    for kind, spans in sent:
        body = owner.api.post(SESSIONS, {"video": video.pk, "low_spans": spans}, format=kind).json()

        assert (body["low_spans"], body["high_spans"]) == (LOW, []), (kind, spans)
        assert [body[name] for name in CALIBRATION] == [0, 10, None, None]


def test_bad_spans_are_refused_and_change_nothing(owner, session):
    refused = [
        ({"low_spans": [[0, 10, 20]]}, "[start, end] pairs"),
        ({"low_spans": {"start": 0}}, "[start, end] pairs"),
        ({"low_spans": "[[0, 10"}, "[start, end] pairs"),
        ({"low_spans": [[True, 10]]}, "not a time"),
        ({"low_spans": [[0, 10**400]]}, "not a time"),
        ({"low_spans": [[-5, 10]]}, "start at 0 or later"),
        ({"low_spans": [[n, n + 1] for n in range(201)]}, "at most 200"),
        ({"low_spans": "0-5;4-8"}, "overlap"),
        ({"low_spans": "0-10;25-40"}, "25 to 40 s and 20 to 30 s"),
        ({"low_spans": "0-8", "low_end_s": 9}, "contradicts"),
        ({"low_end_s": 35}, "overlap"),
        ({"low_end_s": None}, "Give both"),
        ({"low_start_s": 80, "low_end_s": 90}, "give low_spans"),
    ]
    for body, cause in refused:
        answer = owner.api.patch(f"{SESSIONS}{session.pk}/", body)

        assert (answer.status_code, cause in answer.text) == (400, True), answer.text
    assert stored() == (LOW, HIGH)


@pytest.mark.parametrize(
    ("edit", "low"),
    [
        ({"video_start_s": 41}, LOW),
        ({"low_end_s": 8}, [[0, 8], [30, 40]]),
        ({"low_spans": [[1, 9], [31, 39]]}, [[1, 9], [31, 39]]),
        ({"low_spans": [[0, 10]]}, [[0, 10]]),
        ({"low_spans": None}, []),
        ({"low_start_s": None, "low_end_s": None}, []),
    ],
)
def test_an_edit_means_the_same_alone_and_amid_all_that_was_read(owner, session, edit, low):
    url = f"{SESSIONS}{session.pk}/"

    for rest in (owner.api.get(url).json(), {}):
        services.update_times(session, low_spans=LOW)
        assert owner.api.patch(url, rest | edit).status_code == 200
        assert stored() == (low, HIGH)


def test_forms_show_spans_and_still_take_a_start_and_an_end(owner, session, video):
    page, table = session.get_absolute_url(), f"/videos/{video.pk}/recordings/"
    assert 'value="0-10;30-40"' in owner.web.get(page).text

    owner.web.post(page, {"video_start_s": "40", "low_start_s": "0:02", "low_end_s": "10"})
    assert stored() == ([[2, 10], [30, 40]], HIGH)

    refused = owner.web.post(page, {"low_start_s": "soon"}).text
    assert "“soon” is not a time" in refused
    assert 'value="2-10;30-40"' in refused

    row = {"video_start_s": "40", "low_spans": "0–5; 35–40", "high_spans": ""}
    owner.web.post(table, {f"s{session.pk}-{name}": value for name, value in row.items()})
    assert stored() == ([[0, 5], [35, 40]], [])


def test_one_span_a_state_keeps_its_digests_and_a_later_block_changes_them(recorded, study):
    signal = recorded.recordings.get().signal.name
    times = [0.0, 20.0, 20.0, 40.0]
    features = [__version__, [(signal, None)], [40.0, None], times, [30.0, "", "automatic"]]
    bench = [[(recorded.pk, "p1", "automatic", [], 40.0, "", None, None, *times)], [(signal, None)]]
    assert recorded.feature_sets.exclude(family="lanes").get().inputs == digest(features)
    assert inputs_of(study) == digest([*bench, []])

    seen = []
    for end_s in (35, 40):
        services.update_times(recorded, high_spans=[[20, 30], [30, end_s]])
        drain()
        seen += [recorded.feature_sets.exclude(family="lanes").get().inputs, inputs_of(study)]
    assert len(set(seen)) == 4


def test_exports_hold_every_block_exactly(recorded, owner, study, tmp_path):
    low = [[0.1 + 0.2, 10], [30 + 1 / 3, 40]]
    services.update_times(recorded, low_spans=low, high_spans=HIGH)
    for route in ("export", "bids"):
        content = owner.api.get(f"/api/v1/studies/{study.pk}/{route}/").getvalue()
        zipfile.ZipFile(io.BytesIO(content)).extractall(tmp_path / route)

    copy = Session.objects.get(video__study=import_folder(tmp_path / "export", owner=owner).study)

    assert (copy.low_spans, copy.high_spans, copy.participant.attributes) == (low, HIGH, {})
    (events,) = (tmp_path / "bids").rglob("*_events.tsv")
    kinds = [line.split("\t")[2] for line in events.read_text().splitlines()[1:5]]
    assert kinds == [f"calibration_{state}" for state in ("low", "high", "high", "low")]


def test_a_session_from_before_blocks_keeps_its_spans(video):
    before, who = ("viewings", "0001_initial"), participant_for(video.study, "p1")
    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    try:
        old = executor.migrate([before]).apps.get_model("viewings", "Session")
        old.objects.create(participant_id=who.pk, video_id=video.pk, **files.TIMES)
    finally:
        MigrationExecutor(connection).migrate(latest)

    assert stored() == ([[0, 20]], [[20, 40]])
