import json

import pytest

from analysis.errors import InputError
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.methods.presets import PRESETS
from analysis.recordings.actions import Action
from analysis.recordings.timeline import Play
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import write

HEADER = "participant,recording,video,video_start_s"
ENTRY = {"plays": None, "ratings": [], "inclusion": "automatic"}


@pytest.fixture
def folder(tmp_path):
    files.edf(tmp_path)
    write(tmp_path / "videos.csv", "video,duration_s\nLesson,3\n")
    return tmp_path


def opened(folder, rows=None, **extras):
    if rows is not None:
        write(folder / "sessions.csv", f"{HEADER}\n{rows}")
    if extras:
        settings = {"method": PRESETS["default"].to_dict(), "channels": [], "model": None}
        write(
            folder / "attnweb.json", json.dumps({"format": 1, "sessions": {}} | settings | extras)
        )
    with open_study(folder) as study:
        return study


def test_plays_and_actions_reach_sessions_with_and_without_a_file(folder):
    logged = {"participant": "p1", "video": "Lesson", "plays": [[0, 0, 2]]}
    study = opened(
        folder,
        "p1,,Lesson,\np2,a.edf,Lesson,2\n",
        sessions={"a.edf": ENTRY | {"actions": [[2, "elsewhere", ""]]}},
        sessions_without_recording=[ENTRY | logged | {"actions": [[1, "lost", "Why?"]]}],
    )

    bare, recorded = study.sessions
    assert (bare.recordings, bare.plays, bare.expects_recording) == ((), (Play(0, 0, 2),), False)
    assert (bare.actions, study.problems) == ((Action(1, "lost", "Why?"),), ())
    assert load_viewing(recorded, 3).actions == (Action(2, "elsewhere"),)
    with pytest.raises(InputError, match="p1 has no recording"):
        load_viewing(bare, 3)


def test_an_export_from_before_actions_still_opens(folder):
    older = {"a.edf": ENTRY | {"plays": [[2, 0, 3]]}}
    (session,) = opened(folder, "p1,a.edf,Lesson,2\n", sessions=older).sessions

    assert (session.plays, session.actions) == ((Play(2, 0, 3),), None)


@pytest.mark.parametrize("action", [[1, "sneezed", ""], ["soon", "lost", ""], [1, "lost", 7], []])
def test_a_damaged_action_is_named(folder, action):
    with pytest.raises(InputError, match=r"attnweb\.json is damaged"):
        opened(folder, "p1,a.edf,Lesson,2\n", sessions={"a.edf": ENTRY | {"actions": [action]}})


def test_a_row_with_no_recording_and_no_log_is_kept_and_named(folder):
    study = opened(folder, "p1,,Lesson,\np2,,Lesson,2\n")

    assert [session.expects_recording for session in study.sessions] == [False, True]
    assert [problem.split()[1] for problem in study.problems] == ["p1", "p2"]
    assert "nothing was logged" in study.problems[0]


@pytest.mark.parametrize(
    "rows", ["p1,,Lesson,\np1,a.edf,Lesson,2", "p1,a.edf,Lesson,2\np1,,Lesson,"]
)
def test_an_empty_row_takes_no_recording_away(folder, rows):
    (session,) = opened(folder, rows).sessions

    assert [each.video_start_s for each in session.recordings] == [2]


@pytest.mark.parametrize("sessions", [None, "", f"{HEADER}\n"])
def test_retention_alone_is_a_study(folder, sessions):
    write(folder / "videos.csv", "video,duration_s,retention\nLesson,3,all.csv\nSequel,3,\n")
    write(folder / "All.csv", "")
    if sessions is not None:
        write(folder / "sessions.csv", sessions)

    study = opened(folder)

    assert [video.retention for video in study.videos] == [folder / "All.csv", None]
    assert (study.sessions, study.problems) == ((), ())


def test_a_missing_retention_file_is_named_and_its_video_stands(folder):
    write(folder / "videos.csv", "video,duration_s,retention\nLesson,3,gone.csv\n")
    with pytest.raises(InputError, match=r"no sessions\.csv.*gone\.csv is missing"):
        opened(folder)

    study = opened(folder, "p1,a.edf,Lesson,2\n")

    assert len(study.sessions) == 1
    assert "gone.csv is missing" in study.problems[0]
