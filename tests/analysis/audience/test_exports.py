import io
import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from analysis.audience.captions import Cue, read_captions
from analysis.audience.charts import comparison_chart, ensemble_chart
from analysis.audience.comparison import Audience, compare, rank_videos
from analysis.audience.ensemble import ensemble
from analysis.audience.markers import chapters_vtt, markers_edl, markers_xml
from analysis.audience.moments import Moment
from analysis.audience.report import render_report
from analysis.audience.summary import QuizResult, storyboard_times_s, summarise_video
from analysis.errors import InputError
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Segment

MOMENTS = [Moment("peak", 30, 50, 0.2, 0.001, 9, 10), Moment("dip", 1001, 1011, -0.1, 0.03, 8, 10)]
ODD_NAME = "<script>$\\frac{$ & co\n\x07"
SCORES = simulate_scores(np.repeat([0.6, 0.2, 0.6], [50, 15, 55]), 12, seed=0)
PEOPLE = [f"person{n}" for n in range(12)]


def halves():
    parts = [Segment(0, 50, ODD_NAME)]
    return [Audience(ODD_NAME, PEOPLE[n::2], SCORES[n::2], parts) for n in (0, 1)]


def test_chapters_read_back():
    text = chapters_vtt(MOMENTS, simulated=True)
    assert text.startswith("WEBVTT\n\n")
    expected = Cue(1001, 1011, "Dip: 10 points below average (simulated)")
    assert read_captions(text.encode(), "chapters.vtt")[1] == expected


@pytest.mark.parametrize(
    ("fps", "timecode", "frames"), [(25, "01:16:41:00", 250), (30000 / 1001, "01:16:40:00", 300)]
)
def test_edl_markers_land_on_the_right_frame(fps, timecode, frames):
    lines = markers_edl(MOMENTS, title=ODD_NAME, fps=fps).splitlines()
    assert lines[1] == "FCM: NON-DROP FRAME"
    assert lines[6].split() == ["002", "001", "V", "C", *[timecode, timecode[:-1] + "1"] * 2]
    assert lines[7].endswith(f" |C:ResolveColorRed |M:Dip: 10 points below average |D:{frames}")


def test_xml_markers_count_frames():
    text = markers_xml(MOMENTS, title=ODD_NAME, fps=23.976, duration_s=1200)
    sequence = ElementTree.fromstring(text).find("sequence")
    assert [each.text for each in sequence.find("rate")] == ["24", "TRUE"]
    assert [marker.findtext("in") for marker in sequence.iter("marker")] == ["719", "24000"]
    with pytest.raises(InputError, match="frame rate"):
        markers_xml(MOMENTS, title="", fps=0, duration_s=1)


def test_charts_take_users_text_literally():
    png = ensemble_chart(ensemble(SCORES), MOMENTS[:1], title="$\\frac{$")
    assert Image.open(io.BytesIO(png)).size == (1600, 800)
    svg = comparison_chart(compare(*halves()), title=ODD_NAME, image_format="svg", simulated=True)
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert b"simulated data" in svg
    with pytest.raises(InputError, match="png or svg"):
        ensemble_chart(ensemble(SCORES), title="", image_format="pgf")


def test_the_report_leads_with_the_answer_and_stands_alone():
    video = summarise_video(
        ODD_NAME, SCORES, segments=[Segment(50, 65, ODD_NAME)], notes=[ODD_NAME]
    )
    [dip] = (moment for moment in video.moments if moment.kind == "dip")
    video = replace(
        video,
        frames=dict.fromkeys([*storyboard_times_s(dip), 500], b"jpeg"),
        cues=[Cue(52, 54, "Now the small print"), Cue(200, 201, "Never reached")],
        quiz=[QuizResult(ODD_NAME, 55, 60, 3, 12)],
    )
    html = render_report(
        ODD_NAME,
        [video],
        comparisons=[compare(*halves())],
        ranking=rank_videos(halves()),
        simulated=True,
    )
    assert html.index("Attention was lowest from 0:50 to 1:05") < html.index("<svg")
    assert html.count('src="data:image/jpeg') == 3
    assert all(text in html for text in ("Now the small print", "3 of 12 right", "Simulated data"))
    assert not re.search(r"<script|https?:|url\(|person\d|Never reached|\bnan\b", html)


@pytest.mark.parametrize(
    ("scores", "answer"),
    [
        (SCORES[:0], "No viewer has a usable recording"),
        (SCORES[:1, :1], "Too few viewers"),
        (SCORES[:, :50], "Nothing stands out"),
        (np.tile(np.where(np.arange(120) < 30, np.nan, SCORES[:2]), 9), "Too few viewers"),
    ],
)
def test_the_report_says_when_there_is_no_answer(scores, answer):
    html = render_report("Study", [summarise_video("Video", scores, segments=[Segment(0, 9)])])
    assert answer in html
    assert not re.search(r"\bnan\b|Simulated", html)


def test_a_report_is_headed_by_what_it_measures():
    scores = np.random.default_rng(0).random((6, 30))
    html = render_report("Study", [summarise_video("Video", scores, measure="task demand")])
    assert "Task demand report" in html
    assert "attentive" not in html.lower()
