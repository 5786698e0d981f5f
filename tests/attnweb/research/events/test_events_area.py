import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analysis.events import study as science
from attnweb.answers.moments.services import set_captions
from attnweb.answers.segments.models import SceneCuts
from attnweb.research.events import computing
from attnweb.research.events.models import EventAnalysis
from attnweb.research.events.sources import VideoEvents, events_of, viewing_of
from attnweb.study.studies.services import delete_participant
from attnweb.study.videos.models import Segment
from attnweb.study.videos.services import save_segment
from tests.support.events import oddball, write_muse_csv
from tests.support.jobs import drain

API = "/api/v1/"
QUICK = {"blinks": "remove", "trial_s": 5}


@pytest.fixture
def lesson(scored):
    for number, label in enumerate(("low", "high", "low"), 1):
        name = f"{'Rest' if label == 'low' else '<b>Sums'} {number}"
        save_segment(
            Segment(video=scored),
            start_s=10 * number - 10,
            end_s=10 * number,
            name=name,
            label=label,
        )
    return scored


def ask(user, study, sources=("segments",), **more):
    body = {"study": study.pk, "sources": sources, "settings": QUICK} | more
    return user.api.post(f"{API}event-analyses/", body)


def computed(user, study, *sources, **more):
    url = f"{API}event-analyses/{ask(user, study, *sources, **more).json()['id']}/"
    drain()
    return url


def upload(user, study, text):
    file = SimpleUploadedFile("events.csv", text.encode())
    return user.api.post(f"{API}studies/{study.pk}/event-table/", {"file": file}, "multipart")


def test_segments_are_analysed_for_the_page_the_api_and_csv(researcher, study, lesson):
    form = researcher.web.get(f"/studies/{study.pk}/events/").context["form"]
    assert form.initial["sources"] == ["segments"]
    sent = {"sources": "segments", "blinks": "remove", "group_by": "group"}
    page = researcher.web.post(f"/studies/{study.pk}/events/", sent).url
    assert "being computed" in researcher.web.get(page).text
    drain()

    text = researcher.web.get(page).text
    assert "lower in “&lt;b&gt;Sums (high)” than in “Rest (low)”" in text
    assert "<b>Sums" not in text and "F(1, " not in text  # One trial of a class gives no test.
    loose = researcher.web.get(page, {"part": "evoked", "channel": "?"}).text
    assert "too loose" in loose and "amplitudes-table" in loose
    assert "This row alone" not in loose and "This row alone" in researcher.web.get(page).text
    assert "across people" in researcher.web.get(page, {"part": "classifiers"}).text
    url = f"{API}event-analyses/{EventAnalysis.objects.get().pk}/"
    summary = researcher.api.get(f"{url}summary/").json()
    assert (summary["about"]["classes"], summary["outdated"]) == (["low", "high"], False)
    rows = researcher.api.get(f"{url}tables/power/", {"band": "alpha"}).json()["rows"]
    assert [row["participant"] for row in rows] == ["p1", "p2", "p3", "p4"]
    for name in summary["tables"]:
        assert researcher.api.get(f"{url}tables/{name}/?format=csv")["Content-Type"].startswith(
            "text/csv"
        )
    lines = researcher.api.get(f"{url}tables/losses/?format=csv").text.splitlines()
    assert lines[0].startswith("analysis,label,n_trials,n_kept") and len(lines) == 5
    assert researcher.api.get(f"{url}tables/nothing/").status_code == 404

    lesson.segments.first().delete()
    assert researcher.api.get(f"{url}summary/").json()["outdated"]


def test_only_researchers_get_in(owner, researcher, designer, outsider, study, lesson):
    url, session = computed(owner, study), lesson.sessions.first()
    page, at_study = EventAnalysis.objects.get().get_absolute_url(), f"studies/{study.pk}/"
    reads = [url, f"{url}summary/", f"{url}tables/power/", f"{API}sessions/{session.pk}/eeglab/"]
    reads += [f"{API}{at_study}{name}/" for name in ("event-table", "speller", "speller-checks")]
    pages = [page, f"/{at_study}events/", f"/{at_study}events/speller/"]
    for user, status in ((owner, 200), (researcher, 200), (designer, 403), (outsider, 404)):
        assert {user.api.get(each).status_code for each in reads} == {status}
        assert {user.web.get(each).status_code for each in pages} == {status}
        assert user.api.get(f"{API}event-analyses/").json()["count"] == (status == 200)
    for user, status in ((designer, 403), (outsider, 404)):
        writes = [
            user.api.post(f"{url}run/"),
            user.api.delete(url),
            upload(user, study, "time_s,label\n1,a\n"),
            user.api.delete(f"{API}{at_study}event-table/"),
            user.api.patch(f"{API}{at_study}speller/", {"enabled": True}),
            *(
                user.web.post(each)
                for each in (*pages, f"{page}delete/", f"/{at_study}events/table/")
            ),
        ]
        assert {response.status_code for response in writes} == {status}
        assert ask(user, study).status_code in (400, 403)
    assert researcher.api.delete(url).status_code == 204


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"sources": ["between"]}, "where the events come from"),
        ({"settings": {"trial_s": 0.2}}, "at least 0.5 s"),
        ({"settings": {"correction": "none"}}, "not a valid choice"),
        ({"group_by": "age"}, "No viewer has the attribute"),
    ],
)
def test_bad_requests_name_their_cause(owner, study, body, cause):
    response = ask(owner, study, **body)
    assert (response.status_code, EventAnalysis.objects.count()) == (400, 0)
    assert cause in response.text


def test_a_source_without_events_fails_with_advice(owner, study, scored):
    url = computed(owner, study, ["captions"])
    assert owner.api.get(url).json()["status"] == "failed"
    assert owner.api.get(f"{url}summary/").status_code == 404
    assert (
        "Choose another source"
        in owner.web.get(EventAnalysis.objects.get().get_absolute_url()).text
    )


def test_every_source_lands_on_the_recordings_clock(owner, study, scored, tmp_path):
    (captions := tmp_path / "c.srt").write_text(
        "1\n00:00:01,500 --> 00:00:03,000\nHello.\n\n2\n00:00:04,000 --> 00:00:05,000\nWhy?\n"
    )
    set_captions(video=scored, files=[captions])
    SceneCuts.objects.create(video=scored, times_s=[12.2])
    table = "time_s,label,participant,clock\n20,word,,\n7,mine,p1,recording\n9,theirs,p2,\n"
    assert upload(owner, study, table).status_code == 204
    session = scored.sessions.get(participant__code="p1")
    shared = VideoEvents(scored, ["captions", "cuts", "table"])
    events, slacks = events_of(session, viewing_of(session), shared)
    found = {event.label: event.time_s for event in events}
    assert found == {"mine": 7, "caption": 41.5, "question": 44, "scene cut": 52.2, "word": 60}
    assert len(slacks) == 3

    export = owner.api.get(f"{API}sessions/{session.pk}/eeglab/", {"files": "text"})
    listed = zipfile.ZipFile(io.BytesIO(export.content)).read("events.txt").decode()
    assert "40.000000\tvideo_from_0.000_s\t30.000000\n41.500000\tcaption\t1.500000" in listed
    assert owner.api.get(f"{API}sessions/{session.pk}/eeglab/").content.startswith(b"MATLAB 5.0")


def test_a_bad_table_leaves_the_old_one(owner, study, scored):
    upload(owner, study, "time_s,label,video,participant\n1.5,a,Lesson,p2\n")
    refused = upload(owner, study, "time_s,label,participant\n1,a,p1\n2,b,p9\n")
    assert "line 3: the study has no participant “p9”" in refused.json()["detail"]
    saved = owner.api.get(f"{API}studies/{study.pk}/event-table/?format=csv").text
    assert saved.splitlines()[1:] == ["1.5,0,a,,video,Lesson,p2"]
    assert upload(owner, study, saved).status_code == 204
    delete_participant(study.participants.get(code="p2"))
    assert not study.table_events.exists()


def test_markers_need_no_place_in_a_video(owner, study, video, tmp_path):
    session = video.sessions.create(participant=study.participants.create(code="p1"))
    with write_muse_csv(tmp_path / "run.csv", oddball(1, size_uv=25)).open("rb") as file:
        sent = owner.api.post(
            f"{API}recordings/", {"session": session.pk, "file": file}, "multipart"
        )
    assert sent.status_code == 201, sent.text
    url = computed(owner, study, ["markers"], settings={"channels": ["TP9"]})
    summary = owner.api.get(f"{url}summary/").json()
    assert summary["about"]["timing_warning"] == ""
    assert "more positive than “1”" in summary["answers"][0]
    assert (
        "Whether each response repeats"
        in owner.web.get(EventAnalysis.objects.get().get_absolute_url()).text
    )


def holds(media, text):
    return any(text in path.read_bytes() for path in media.rglob("*.json"))


def test_a_withdrawal_takes_the_results_and_computes_them_again(owner, study, lesson, media):
    url = computed(owner, study, group_by="group", only_group="odd")
    assert holds(media, b'"p3"') and not holds(media, b'"p2"')
    delete_participant(study.participants.get(code="p3"))
    assert not holds(media, b'"p3"')
    assert owner.api.get(f"{url}summary/").status_code == 404
    drain()
    assert owner.api.get(f"{url}summary/").json()["about"]["n_participants"] == 1


def test_a_withdrawal_during_the_job_is_not_saved(owner, study, lesson, media, monkeypatch):
    def analyse_then_withdraw(*arguments):
        results = science.analyse_events(*arguments)
        for participant in study.participants.filter(code="p3"):
            delete_participant(participant)
        return results

    monkeypatch.setattr(computing, "analyse_events", analyse_then_withdraw)
    computed(owner, study, group_by="group", only_group="odd")
    assert holds(media, b'"p1"') and not holds(media, b'"p3"')
