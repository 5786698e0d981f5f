import pytest

from analysis.errors import InputError
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.recordings.timeline import Segment, Span
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import write, zip_of

HEADER = "participant,recording,video,video_start_s"


@pytest.fixture
def folder(tmp_path):
    files.edf(tmp_path)
    files.brainvision(tmp_path)
    write(tmp_path / "videos.csv", "video,file,duration_s\nLesson,,0:03\n")
    write(tmp_path / "sessions.csv", f"{HEADER}\np1,a.edf,Lesson,2\n")
    return tmp_path


def study_with(folder, sessions):
    write(folder / "sessions.csv", sessions)
    with open_study(folder) as study:
        return study


def test_the_three_tables(folder):
    write(folder / "segments.csv", "video,start_s,end_s,name,label\nlesson,0,1.5,Intro,LOW\n")
    study = study_with(folder, f"{HEADER},low_start_s,low_end_s,Group\np1,A.VHDR,Lesson,2,0,1,x\n")
    (session,) = study.sessions
    assert study.videos[0].segments == (Segment(0, 1.5, "Intro", "low"),)
    assert (session.low, session.attributes) == (Span(0, 1), {"group": "x"})
    assert [path.name for path in session.recordings[0].files] == ["a.vhdr", "a.eeg", "a.vmrk"]
    assert (study.problems, study.simulated) == ((), False)


def test_a_zip_of_the_folder_is_the_same_study(folder):
    write(folder / "SIMULATED", "")
    members = {f"pilot/{path.name}": path.read_bytes() for path in folder.iterdir()}
    with open_study(zip_of(folder / "pilot.zip", members)) as study:
        assert (study.name, study.simulated) == ("pilot", True)
        assert load_viewing(study.sessions[0], 3).recording.duration_s == 6


def test_placing_by_marker_and_by_clock(folder):
    study = study_with(
        folder,
        f"{HEADER},video_start_marker,video_started_at,time_zone\n"
        "p1,a.edf,Lesson,0.5,go\np2,a.vhdr,Lesson,,,2024-05-06T08:00:01Z,Europe/Paris\n",
    )
    assert [session.recordings[0].video_start_s for session in study.sessions] == [2.5, 1]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("p2,gone.edf,Lesson,2", "gone.edf is missing"),
        ("p2,../a.edf,Lesson,2", "outside the study folder"),
        ("p2,a.edf,Quiz,2", "the video “Quiz”"),
        ("p2,a.edf,Lesson,soon", "video_start_s: “soon” is not a time"),
        ("p2,a.edf,Lesson,", "where the video starts"),
        ("p2,a.edf,Lesson,2,5", "more cells than the header"),
    ],
)
def test_one_bad_row_does_not_stop_the_others(folder, row, cause):
    study = study_with(folder, f"{HEADER}\n{row}\np1,a.edf,Lesson,2\n")
    assert [session.participant for session in study.sessions] == ["p1"]
    (problem,) = study.problems
    assert problem.startswith("sessions.csv, line 2: ")
    assert cause in problem


def test_a_second_row_adds_a_second_device(folder):
    files.empatica(folder)
    study = study_with(folder, f"{HEADER}\np1,a.edf,Lesson,2\np1,EDA.csv,Lesson,12\n")
    (skin,) = load_viewing(study.sessions[0], 3).recording.of_kind("skin_conductance")
    assert skin.start_s == -10


def test_a_start_beyond_the_end_names_the_file(folder):
    study = study_with(folder, f"{HEADER}\np1,a.edf,Lesson,1:00\n")
    with pytest.raises(InputError, match=r"a\.edf: The video starts at 60 s, beyond"):
        load_viewing(study.sessions[0], 3)


def test_a_missing_column_is_named(folder):
    with pytest.raises(InputError, match=r"sessions\.csv has no column named recording"):
        study_with(folder, "participant,video\np1,Lesson\n")
