import pytest

from analysis.errors import InputError
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.recordings.timeline import Span, blocks_of
from tests.analysis.recordings.reading import files

HEADER = "participant,recording,video,video_start_s,low_spans,high_spans,low_start_s,low_end_s"
SEMICOLONS = "participant;recording;video;video_start_s;low_spans;high_spans;age;hours"


@pytest.fixture
def read(tmp_path):
    """The study with these lines in sessions.csv. Its recordings last 6 s, and its video 1 s."""
    files.edf(tmp_path)
    files.brainvision(tmp_path)
    files.write(tmp_path / "videos.csv", "video,duration_s\nLesson,1\n")

    def read(*lines):
        files.write(tmp_path / "sessions.csv", "\n".join(lines))
        with open_study(tmp_path) as study:
            return study

    return read


@pytest.mark.parametrize(
    "lines",
    [
        (HEADER, "p1,a.edf,Lesson,4,3-4;0-1.5,1.5-2;2-3"),
        (HEADER, "p1,a.edf,Lesson,4,0-1.5;3-4,1.5-2;2-3,0,1.5"),
        (SEMICOLONS, 'p1;a.edf;Lesson;4;"0-1,5;3-4";"1,5-2;2-3"'),
    ],
)
def test_blocks_reach_the_viewing_and_are_no_attribute(read, lines):
    (session,) = read(*lines).sessions

    viewing = load_viewing(session, 1)

    assert blocks_of(viewing.low) == (Span(0, 1.5), Span(3, 4))
    assert blocks_of(viewing.high) == (Span(1.5, 2), Span(2, 3))
    assert session.attributes == {}


def test_a_second_recordings_blocks_move_to_the_first_ones_clock(read):
    (session,) = read(HEADER, "p1,a.edf,Lesson,5", "p1,a.vhdr,Lesson,4,0-1;3-4").sessions

    assert blocks_of(session.low) == (Span(1, 2), Span(4, 5))


def test_attributes_may_look_like_spans(read):
    (session,) = read(SEMICOLONS, "p1;a.edf;Lesson;40;0-20;20-40;25-34;5-10").sessions

    assert (session.low, session.attributes) == (Span(0, 20), {"age": "25-34", "hours": "5-10"})


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ((HEADER, "p1,a.edf,Lesson,4,0-1;3"), "line 2: low_spans: “3” is not a span"),
        ((HEADER, "p1,a.edf,Lesson,4,,0-2;1-3"), "high_spans: The spans 0 to 2 s and 1 to 3 s"),
        ((HEADER, "p1,a.edf,Lesson,4,0-1;3-4,,0,4"), "low_spans contradicts low_start_s"),
        ((SEMICOLONS, "p1;a.edf;Lesson;4;0-1;3-4;1-2;2-3"), "Quote them"),
        ((SEMICOLONS, "p1;a.edf;Lesson;4;0-1;3-4;1-2;2-3;31;2"), "a semicolon"),
    ],
)
def test_a_bad_row_is_named_and_left_out(read, lines, cause):
    study = read(*lines)

    assert study.sessions == ()
    assert cause in study.problems[0]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("0-1;3-4.5,1-2", "3 to 4.5 s, overlaps the video"),
        ("0-1,1-2;5-60", "5 to 60 s, lies outside the recording"),
        ("0-1;2.5-4,1-2;2-3", "overlap each other: 2.5 to 4 s and 2 to 3 s"),
    ],
)
def test_every_block_is_checked_against_the_recording(read, cells, cause):
    (session,) = read(HEADER, f"p1,a.edf,Lesson,4,{cells}").sessions

    with pytest.raises(InputError, match=cause):
        load_viewing(session, 1)
