"""Pasted rows, a dropped sessions.csv, and one rule for all."""

import openpyxl
import pytest

from attnweb.study.videos.services import add_video
from attnweb.study.viewings.models import Session
from tests.support import files
from tests.support.jobs import drain
from tests.support.marked import write_marked

HEADER = "participant,recording,video,video_start_s,low_spans,high_spans,team\n"


def times():
    found = Session.objects.select_related("participant")
    return {s.participant.code: (s.video_start_s, s.low_spans, s.high_spans) for s in found}


def starts():
    return {code: each[0] for code, each in times().items()}


@pytest.fixture
def two(upload, tmp_path):
    upload(*(files.write_recording(tmp_path / f"p{n}.edf", n) for n in (1, 2)))


@pytest.fixture
def place(owner, video):
    def place(rows=None, **rule):
        data = {"rows": rows} if rows else {f"all-{name}": value for name, value in rule.items()}
        return owner.web.post(f"/videos/{video.pk}/recordings/place/", data, follow=True).text

    return place


@pytest.mark.parametrize(
    "rows",
    [
        "p2\t0:41\t0\t20\t20\t40\r\np1\t40,5\t\t\t\t\r\n",
        "p2, 41, 0-20, 20-40\np1, 40.5",
        "p2,41,0,20,20,40,\np1,40.5,",
        "P2;41;0-20;20-40\nP1;40,5;;",
        "p2.edf 41 0-20 20-40\n\np1.edf 40.5",
        f"p2,p2.edf,{files.VIDEO},41,0,20,20,40\np1,p1.edf,{files.VIDEO},40.5,,,,",
        "Viewer,video_start_s,low_spans,high_spans\np2,41,0-20,20-40\np1,40.5,,",
        "Recording\tHigh spans\tLow spans\tVideo start (s)\n"
        "raw/p2.edf\t20-40\t0-20\t41\np1\t\t\t40.5",
    ],
)
def test_pasted_rows_go_by_their_names(two, place, rows):
    assert "The times of 2 viewings are saved" in place(rows)
    assert times() == {"p1": (40.5, [], []), "p2": (41, [[0, 20]], [[20, 40]])}


def test_bad_rows_are_named_and_kept_in_the_box_and_stop_no_other(two, place):
    page = place("p9,40\np1,soon\np2,41\np2,42\np1,1,2")

    assert "line 1: no viewing belongs to p9" in page
    assert "line 2: video_start_s: “soon” is not a time" in page
    assert "line 4: p2 has a row above" in page
    assert "line 5: give a code" in page
    assert "p1,soon" in page
    assert starts() == {"p1": None, "p2": 41}


def test_an_empty_cell_changes_nothing(two, place):
    place("p1,40,0-10;30-40,10-30")
    place("p1,41,,")

    assert times()["p1"] == (41, [[0, 10], [30, 40]], [[10, 30]])


def test_a_table_dropped_with_its_recordings_names_and_places_them(upload, study, tmp_path):
    names = ("monday.edf", "strap.edf", "tuesday.edf", "unlisted.edf")
    paths = [files.write_recording(tmp_path / name, seed) for seed, name in enumerate(names)]
    (tmp_path / "videos.csv").write_text("video,duration_s\nLesson,30\n")
    (tmp_path / "sessions.csv").write_text(
        f"{HEADER}A1,raw/tuesday.edf,Lesson,40,0-20,20-40,sales\nA1,strap.edf,Lesson,35,,,\n"
        "P001,monday.edf,Lesson,39,,,\nA1,other.edf,Another video,5,,,\n"
    )

    page = upload(*paths, tmp_path / "sessions.csv", tmp_path / "videos.csv")

    assert starts() == {"A1": 40, "P001": 39, "P003": None}
    first = Session.objects.get(participant__code="A1")
    assert (first.status, first.participant.attributes) == ("ready", {"team": "sales"})
    assert [(r.name, r.video_start_s) for r in first.recordings.all()] == [
        ("tuesday.edf", None),
        ("strap.edf", 35),
    ]
    assert "videos.csv is no recording" in page
    assert study.participants.count() == 3


def test_a_workbook_dropped_later_finds_sessions_by_their_files(upload, study, tmp_path):
    upload(files.write_recording(tmp_path / "monday.edf"))
    book = openpyxl.Workbook()
    book.active.append(["participant", "recording", "video_start_s"])
    book.active.append([17, "monday.edf", 40])
    book.save(tmp_path / "my times.xlsx")

    upload(tmp_path / "my times.xlsx")

    assert starts() == {"17": 40}
    assert study.participants.count() == 1


def test_times_follow_the_file_and_a_code_that_disagrees_is_said(two, place):
    page = place("participant,recording,video_start_s\np2,p1.edf,40\np2,lost.edf,41")

    assert "p1.edf is p1&#x27;s here, not p2&#x27;s" in page
    assert "its times are for lost.edf, but p2 has p2.edf" in page
    assert starts() == {"p1": 40, "p2": None}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"{HEADER}p1,p1.edf,Sequel,40,,,\n", "no row is for the video"),
        ("participant,team\np1,sales\n", "no column gives a time"),
        ("who,when\np1,40\n", "no column named participant"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(two, upload, study, tmp_path, content, cause):
    add_video(study=study, name="Sequel", files=[], duration_s=30)
    (tmp_path / "sessions.csv").write_text(content)

    assert cause in upload(tmp_path / "sessions.csv")
    assert starts() == {"p1": None, "p2": None}


def test_a_table_of_sessions_is_no_recording_in_the_api_either(owner, video, tmp_path):
    (tmp_path / "sessions.csv").write_text(f"{HEADER}p1,p1.edf,Lesson,40,,,\n")
    with (tmp_path / "sessions.csv").open("rb") as file:
        answer = owner.api.post("/api/v1/sessions/", {"video": video.pk, "file": file}, "multipart")

    assert "lists viewings" in answer.json()["detail"]
    assert not video.study.participants.exists()


def test_rows_place_by_a_marker_or_a_clock_with_an_offset(upload, place, owner, study, tmp_path):
    owner.api.patch(f"/api/v1/studies/{study.pk}/", {"time_zone": "Europe/Berlin"})
    upload(*(write_marked(tmp_path / f"p{n}.edf", n, [(35, "play")]) for n in (1, 2)))

    place(
        "participant,video_start_s,video_start_marker,video_started_at\n"
        "p1,5,play,\np2,2,,2026-03-14 09:30:37"
    )
    drain()

    assert starts() == {"p1": 40, "p2": 39}


def test_one_rule_places_all_that_have_the_marker(upload, place, owner, video, tmp_path):
    markers = {1: [(37, "play")], 2: [(5, "hello"), (38, "play")], 3: [(9, "hello")], 4: []}
    upload(*(write_marked(tmp_path / f"p{n}.edf", n, markers[n]) for n in markers))
    place("p4,12")
    assert "play (in 2)" in owner.web.get(f"/videos/{video.pk}/recordings/").text

    page = place(video_start_marker="play", marker_offset_s="3", low_spans="0-5")
    drain()

    assert "No marker “play” is in the recording of p3." in page
    assert starts() == {"p1": 40, "p2": 41, "p3": None, "p4": 12}
    assert all(low == [[0, 5]] for _, low, _ in times().values())

    place(video_start_marker="play", marker_offset_s="-1", replace="on")
    drain()
    assert starts() == {"p1": 36, "p2": 37, "p3": None, "p4": 12}


def test_a_rules_marker_is_found_whatever_its_case_or_stream(upload, place, tmp_path):
    labels = {1: "play", 2: "Play", 3: "stimulus/play"}
    upload(*(write_marked(tmp_path / f"p{n}.edf", n, [(39 + n, labels[n])]) for n in labels))

    place(video_start_marker="play")
    drain()

    assert starts() == {"p1": 40, "p2": 41, "p3": 42}


def test_a_rule_leaves_times_alone_unless_told_to_replace_them(two, place):
    place("p1,40,0-20,20-40")
    Session.objects.filter(participant__code="p2").update(plays=[[3, 0, 30]])

    assert "nothing was changed" in place(video_start_s="45", low_spans="0-5")
    place(video_start_s="45", replace="on")

    assert times() == {"p1": (45, [[0, 20]], [[20, 40]]), "p2": (None, [], [])}
    assert "logged during the viewing" in place("p2,7")
    assert "Give a start" in place(marker_offset_s="3")
    assert "need the marker too" in place(video_start_s="1", marker_offset_s="3", replace="on")


def test_headers_that_nearly_match_are_read_or_named(two, place):
    page = place("participant,video_start,low_start,low_end,hihg_spans\np1,40,0,20,20-40")

    assert times()["p1"][:2] == (40, [[0, 20]])
    assert "hihg_spans" in page.partition("<textarea")[0]


def test_a_time_that_may_be_in_thousands_is_refused_as_in_a_folder(two, place):
    page = place("p1\t40.5\np2\t1,200")

    assert "could be 1.2 or 1200 seconds" in page
    assert starts() == {"p1": 40.5, "p2": None}
