"""The one list of who was invited, started, finished and is usable."""

import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from attnweb.collect.links.services import create_link, update_protocol
from attnweb.collect.live.models import Visit
from attnweb.collect.live.progress import Tally, counted_in, tally
from attnweb.scoring.results.selection import select
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.studies.services import participant_for
from attnweb.study.viewings.services import create_session, decide_inclusion
from tests.support import files, live
from tests.support.jobs import drain
from tests.support.visits import Person


def watch(link, device="none"):
    entries = live.chunks_of(None, live.played(1, 0, files.VIDEO_S, "ended"))
    person = Person(link).send([entries[0] | {"device": device, "events": _events(entries)}])
    person.finish().web.get(person.base)
    return person


def _events(entries):
    return [event for entry in entries for event in entry["events"]]


@pytest.fixture
def mixed(owner, study, scored):
    """p1 to p4 are imported. Of those who came by link, only P005 can be counted."""
    study.videos.update(status="ready")
    link = create_link(study=study, videos=study.videos.all(), sensor="offered")
    watch(link), watch(link, "own"), Person(link)
    create_link(study=study, videos=study.videos.all(), code="later")
    decide_inclusion(scored.sessions.first(), user=owner, inclusion="exclude", note="")
    update_protocol(study, target_viewers=12)
    drain()
    Visit.objects.filter(participant__code="P006").update(doubts=["The clock jumped."])
    return scored


@pytest.mark.slow
def test_everyone_is_listed_with_why_they_are_not_usable(owner, designer, study, mixed):
    api = f"/api/v1/studies/{study.pk}/progress/"
    assert tally(study) == tally(study, mixed) == Tally(8, 7, 6, usable=4, scored=3)
    assert counted_in(study).usable_by_video == {mixed.pk: 4}
    selection = select(mixed, user=owner)
    assert (len(selection.traces), sum(s.status == "ready" for s in selection.viewers)) == (3, 4)

    table = csv.DictReader(io.StringIO(owner.api.get(api, {"format": "csv"}).content.decode()))
    rows = {row["participant"]: row for row in table}
    said = {code: (row["where"], row["wore"], row["usable"]) for code, row in rows.items()}
    assert said["p2"] == ("Uploaded", "headset", "1")
    assert said["P005"] == ("Finished, watched to the end", "no sensor", "1")
    assert said["P007"] == ("Last seen at: connecting a sensor", "", "0")
    assert said["later"] == ("Invited", "", "0")
    assert rows["p1"]["why_not_usable"] == "A researcher left them out."
    assert "have not attached the file" in rows["P006"]["why_not_usable"]

    def codes(**query):
        return {each["code"] for each in owner.api.get(api, query).json()["viewers"]}

    assert codes(show="not-usable") == {"p1", "P006"}
    assert [codes(show=show) for show in ("timing", "unfinished")] == [{"P006"}, {"P007"}]
    assert codes(search="LATE") == codes(show="not-started") == {"later"}
    assert owner.api.get(api, {"show": "nonsense"}).status_code == 400
    assert designer.api.get(api).status_code == 403
    page = owner.web.get(f"/studies/{study.pk}/participants/", {"show": "timing"}).text
    assert "4 of 12 usable viewers" in page
    assert f"shows {len(selection.viewers) - 4} more in its lanes" in page
    assert ("The clock jumped." in page, "P005" in page) == (True, False)


def test_a_viewer_who_is_only_in_the_quiz_is_usable_as_on_results(owner, study, video):
    quiz = {"key": "q", "kind": "quiz", "text": "?", "choices": ["a", "b"], "right_answer": "a"}
    asked = create_questionnaire(study=study, name="Quiz", stage="after", questions=[quiz])
    for answers in ({"q": "a"}, {"q": "b"}, None):
        person = participant_for(study)
        create_session(participant=person, video=video, expects_recording=False)
        if answers:
            save_answers(version=asked.current, participant=person, video=video, answers=answers)
    create_session(participant=participant_for(study), video=video)
    drain()
    assert (tally(study).started, tally(study).finished) == (4, 3)
    assert tally(study).usable == len(select(video, user=owner).viewers) == 2
    page = owner.web.get(f"/studies/{study.pk}/participants/").text
    assert "Nothing of their viewing was recorded." in page
    assert "Waiting for a recording" in page


def test_the_number_of_queries_does_not_grow_with_the_viewers(owner, study, film, add_film):
    link = create_link(study=study, videos=[film, add_film("Stairs")], sensor="offered")
    counts = []
    for _ in range(2):
        watch(link), watch(link, "own"), Person(link)
        create_link(study=study, videos=[film], personal=True)
        drain()
        with CaptureQueriesContext(connection) as queries:
            page = owner.web.get(f"/studies/{study.pk}/participants/").text
            assert owner.web.get(f"/api/v1/studies/{study.pk}/progress/").status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert f'{tally(study, film).usable} for <a href="{film.get_absolute_url()}">' in page
