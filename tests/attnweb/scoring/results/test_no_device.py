"""An audience that wore nothing, from its import to the withdrawal of one of them."""

import io
import zipfile

import numpy as np
import pytest

from analysis.folder.study import open_study
from analysis.recordings import actions as acts
from analysis.recordings.actions import Action
from analysis.recordings.simulated_viewers import Planted
from analysis.recordings.timeline import Play
from attnweb.answers.moments.models import Finding
from attnweb.answers.reports.services import share
from attnweb.collect.imports.folder import load_folder
from attnweb.collect.observer.roster import viewers_of
from attnweb.study.questionnaires.services import create_questionnaire, save_answers
from attnweb.study.studies.services import delete_participant, participant_for, update_study
from attnweb.study.videos.retention import set_retention
from attnweb.study.viewings.models import Session
from attnweb.study.viewings.services import create_session, decide_inclusion, update_times
from tests.support import no_device
from tests.support.jobs import drain

pytestmark = pytest.mark.slow
WHOLE = [Play(0, 0, 60)]
QUIZ = {"key": "q", "kind": "quiz", "text": "Which?", "choices": ["A", "B"], "right_answer": "A"}


@pytest.fixture
def load(study, tmp_path):
    def loaded(videos=None, **options):
        with open_study(no_device.write_study(tmp_path / "study", videos, **options)) as folder:
            assert load_folder(study, folder) == []
        drain()
        return study.videos.get(name="Lesson")

    return loaded


def get(user, video, route, **query):
    return user.api.get(f"/api/v1/videos/{video.pk}/{route}/", query)


def lines(user, video, **query):
    found = get(user, video, "lanes", **query).json()["lanes"]
    return {lane["key"]: lane["lines"][0] for lane in found}


def answer_quiz(study, video, people):
    questions = [QUIZ | {"start_s": 10, "end_s": 20}]
    version = create_questionnaire(study=study, name="Quiz", questions=questions).current
    for number, person in enumerate(people):
        answers = {"q": "AB"[number % 2]}
        save_answers(version=version, participant=person, video=video, answers=answers)
    drain()


def test_every_way_out_carries_the_lanes(load, study, designer, owner, outsider):
    video = load()
    assert set(video.sessions.values_list("status", flat=True)) == {Session.Status.READY}
    told = get(designer, video, "moments").json()
    assert told["moments"] == [] and told["headline"].startswith("From ")
    skipping = next(each for each in told["findings"] if each["lane"] == "skipped")
    assert (skipping["start_s"], skipping["end_s"]) == pytest.approx((60, 90), abs=4)
    for route in ("report", "chapters", "markers"):
        assert f"{skipping['n_agree']} of {skipping['n_viewers']} skipped" in (
            get(designer, video, route).text
        )
    assert "Lesson,skipped,rise," in get(designer, video, "findings", format="csv").text
    assert "Lesson,watching,30," in get(designer, video, "reliability", format="csv").text
    assert get(designer, video, "chart", lane="wandering").content.startswith(b"\x89PNG")
    assert get(designer, video, "chart", lane="heart").status_code == 400
    assert get(designer, video, "ensemble").status_code == 404
    assert {get(outsider, video, r).status_code for r in ("findings", "reliability")} == {404}
    tables = zipfile.ZipFile(
        io.BytesIO(owner.api.get(f"/api/v1/studies/{study.pk}/tables/").content)
    )
    assert {"lanes.csv", "findings.csv", "reliability.csv"} < set(tables.namelist())
    assert b"only nurse" in tables.read("actions.csv")


def test_comments_are_for_researchers_only(load, study, researcher, designer, client):
    video = load()
    page = researcher.web.get(video.get_absolute_url()).text
    assert "only nurse" in page and "<b>what" not in page
    assert "only nurse" in get(researcher, video, "findings").text
    link = share(user=researcher, study=study, video=video)
    for answer in (
        designer.web.get(video.get_absolute_url()),
        get(designer, video, "moments"),
        get(researcher, video, "report"),
        client.get(link.get_absolute_url()),
    ):
        assert "skipped" in answer.text and "only nurse" not in answer.text


def test_withdrawal_and_exclusion_take_a_person_out_of_every_lane(load, study, owner, media):
    asked = [Action(30, acts.ON_VIDEO)]
    odd = ([Play(0, 0, 10), Play(10, 5, 20), Play(25, 25, 50)], [Action(30, acts.ELSEWHERE)])
    odd[1].extend(Action(8, kind) for kind in (acts.PAUSED, acts.HIDDEN, acts.LOST))
    video = load({"Lesson": [odd, odd] + [(WHOLE, asked)] * 6}, duration_s=60)
    first, second = video.sessions.all()[:2]
    answer_quiz(study, video, study.participants.all())
    before = lines(owner, video)
    assert len(before) == 8 and {max(line["n"]) for line in before.values()} == {8}
    assert "only nurse" in owner.web.get(video.get_absolute_url()).text

    decide_inclusion(second, user=owner, inclusion="exclude")
    delete_participant(first.participant)
    assert get(owner, video, "lanes").status_code == 404 and not Finding.objects.exists()
    assert not list(media.rglob("*.npz"))
    drain()
    after = get(owner, video, "lanes").json()["lanes"]
    assert {max(lane["lines"][0]["n"]) for lane in after} == {6}
    assert [lane["key"] for lane in after if not lane["never"]] == ["quiz"]
    assert "only nurse" not in owner.web.get(video.get_absolute_url()).text


def test_a_lone_act_shows_in_no_group_of_a_designers(load, designer, researcher):
    alone = (WHOLE, [Action(20, acts.LOST), Action(40, acts.PAUSED), Action(50, acts.ELSEWHERE)])
    pausing = (WHOLE, [Action(10, acts.PAUSED), Action(50, acts.ON_VIDEO)])
    video = load({"Lesson": [alone] + [pausing] * 11}, duration_s=60)
    assert max(lines(researcher, video, group="team=a")["lost"]["mean"]) > 0
    ours, theirs = (lines(designer, video, group=f"team={team}") for team in "ab")
    for seen in (ours, theirs):
        assert set(seen["lost"]["mean"]) == {0, None} and seen["lost"]["mean"][15] is None
        assert seen["paused"]["mean"][39] is None and "wandering" not in seen
    assert [each is None for each in ours["lost"]["mean"]] == [
        each is None for each in theirs["lost"]["mean"]
    ]
    found = get(designer, video, "comparison", group="team=a", lane="lost").json()
    assert found["overall"]["first"]["mean"] == found["overall"]["second"]["mean"] == 0
    assert "Nobody pressed" not in get(designer, video, "report", group="team=a").text


def test_a_groups_count_does_not_show_who_skipped_everything(load, designer):
    nothing_seen = ([], [Action(60, acts.ENDED)])
    video = load({"Lesson": [nothing_seen] + [(WHOLE, [])] * 11}, duration_s=60)
    assert max(lines(designer, video)["paused"]["n"]) == 11
    assert [list(lines(designer, video, group=f"team={t}")) for t in "ab"] == [["watching"]] * 2


def test_someone_who_watched_nothing_is_no_usable_viewer(load, study, designer):
    ended = [Action(60, acts.ENDED)]
    video = load({"Lesson": [(WHOLE, ended)] * 7 + [([], ended)] * 2}, duration_s=60)
    video.sessions.filter(participant__code="v00").update(plays=None)

    assert ">7 usable viewers<" in designer.web.get(study.get_absolute_url()).text
    assert [viewer.viewings[0].why_not for viewer in viewers_of(study)][-3:] == [
        "",
        *["They watched none of the video."] * 2,
    ]


def test_a_groups_score_does_not_show_who_skipped(scored, study, designer):
    update_study(study, min_viewers=2)
    for number, session in enumerate(scored.sessions.all()):
        plays = [[40, 0, 30]] if number else [[40, 0, 8], [54, 14, 30]]
        update_times(session, plays=plays, actions=[])
    drain()
    for group in ("odd", "even"):
        n = get(designer, scored, "ensemble", group=f"group={group}").json()["n"]
        assert n == [2] * 8 + [0] * 6 + [2] * 16


def test_retention_follows_the_videos_length(study, video, owner, tmp_path):
    set_retention(video=video, files=[no_device.write_retention(tmp_path / "All.csv", 70)])
    drain()
    assert owner.api.patch(f"/api/v1/videos/{video.pk}/", {"duration_s": 600}).status_code == 200
    drain()
    (found,) = get(owner, video, "findings").json()["findings"]
    assert found["start_s"] == pytest.approx(420, abs=8)


def test_a_lane_of_too_few_viewers_is_hidden_from_a_designer(load, designer, researcher):
    probed = (WHOLE, [Action(30, acts.ELSEWHERE)])
    video = load({"Lesson": [probed] * 2 + [(WHOLE, [])] * 6}, duration_s=60)
    assert "wandering" in lines(researcher, video)
    for route in ("lanes", "moments", "reliability"):
        assert "wandering" not in get(designer, video, route).text


def test_two_cuts_are_compared_lane_by_lane(load, study, designer):
    better = no_device.viewers(Planted(), seed=1)
    worse = no_device.viewers(Planted(no_device.SKIPPING, share=0.9))
    video = load({"Lesson": worse, "New cut": better})
    other = {"other_video": study.videos.get(name="New cut").pk}
    found = get(designer, video, "comparison", lane="skipped", **other).json()
    assert found["overall"]["clear"] and found["overall"]["mean"] == pytest.approx(-0.11, abs=0.04)
    assert found["description"].startswith("Skipped: “New cut” is lower than “Lesson”")
    assert not get(designer, video, "comparison", lane="paused", **other).json()["overall"]["clear"]
    assert get(designer, video, "comparison", **other).json()["lane"] == "skipped"
    assert get(designer, video, "comparison", lane="heart", **other).status_code == 400
    for route in ("report", "chart"):
        assert get(designer, video, route, compare=True, lane="lost", **other).status_code == 200


def test_a_quiz_or_an_import_is_enough_for_results(study, video, designer, tmp_path):
    people = [participant_for(study, f"q{number}") for number in range(4)]
    for person in people:
        create_session(participant=person, video=video)
    drain()
    assert get(designer, video, "lanes").status_code == 404
    answer_quiz(study, video, people)
    assert lines(designer, video)["quiz"]["mean"][9:11] == [None, 0.5]
    set_retention(video=video, files=[no_device.write_retention(tmp_path / "All.csv", 50)])
    assert "imported retention fell" in get(designer, video, "moments").json()["headline"]
    delete_participant(people[0])
    assert not Finding.objects.exists()
    assert max(lines(designer, video)["quiz"]["n"]) == 3


def test_viewers_with_and_without_a_score_share_one_answer(scored, study, owner):
    skipper, *_ = scored.sessions.all()
    update_times(skipper, plays=[[40, 0, 6]], actions=[[30, acts.ENDED, ""]])
    bare = {"plays": [[0, 0, 30]], "actions": [], "expects_recording": False}
    create_session(participant=participant_for(study, "phone"), video=scored, **bare)
    drain()
    skipper.refresh_from_db()
    assert skipper.usable_share == pytest.approx(0.2, abs=0.02)
    lanes = {row["lane"]: row["n"] for row in get(owner, scored, "reliability").json()["lanes"]}
    assert (lanes["attention"], lanes["skipped"]) == (4, 2)
    assert np.allclose(lines(owner, scored)["skipped"]["mean"], [0] * 6 + [0.5] * 24)
    assert "Lesson,phone,watching,0,1" in get(owner, scored, "series").text
