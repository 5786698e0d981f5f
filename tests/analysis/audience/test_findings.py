import numpy as np
import pytest

from analysis.audience import wording
from analysis.audience.comparison import Audience, compare, rank_videos
from analysis.audience.findings import conclude
from analysis.audience.report import render_report
from analysis.audience.summary import summarise_video
from analysis.methods import starter
from analysis.methods.trace import Trace
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Segment

pytestmark = pytest.mark.filterwarnings("error")

DIP = simulate_scores(np.repeat([0.7, 0.2, 0.7], 10), 12, seed=0)
FLAT = simulate_scores(np.full(30, 0.5), 12, seed=1)


@pytest.fixture(autouse=True)
def unproven(monkeypatch):
    monkeypatch.setattr(starter, "is_proven", lambda: False)


def traces(n, **facts):
    return [Trace(np.zeros(1), np.zeros(1), **facts)] * n


@pytest.mark.parametrize("scores", [DIP, simulate_scores(np.linspace(0.8, 0.2, 90), 12, seed=0)])
def test_the_starter_model_gives_findings_only_once_proven(scores, monkeypatch):
    video = summarise_video("Lesson", scores, traces=traces(12, starter=True))
    assert (video.moments, video.trust.drifts, video.trust.reliability) == ([], (), None)
    assert video.headline.startswith("No answer yet") and video.curve.n.min() == 12
    monkeypatch.setattr(starter, "is_proven", lambda: True)
    moments, trust = conclude(scores, traces(12, starter=True))
    assert (moments or trust.drifts) and not trust.n_preview
    assert "preview" not in " ".join(wording.curve_notes("attentiveness", traces(1, starter=True)))


def test_in_a_mixed_audience_findings_rest_on_the_others():
    mixed = traces(12, starter=True) + traces(12)
    assert conclude(np.vstack([DIP, FLAT]), mixed)[0] == []
    moments, trust = conclude(np.vstack([FLAT, DIP]), mixed)
    assert moments == conclude(DIP)[0] != []
    assert (trust.n_viewers, trust.n_preview, trust.is_preview) == (24, 12, False)
    assert conclude(np.vstack([FLAT, DIP]), mixed, fewest=13)[0] == []


@pytest.mark.parametrize(("n_preview", "clear"), [(0, True), (3, True), (12, False)])
def test_no_difference_is_clear_from_previews_alone(n_preview, clear):
    codes, parts = [f"p{n}" for n in range(12)], [Segment(0, 10, "Opening")]
    low = Audience("Low", codes, DIP - 0.3, parts, [n < n_preview for n in range(12)])
    high = Audience("High", codes, FLAT, parts)
    found, ranking = compare(low, high), rank_videos([low, high])
    assert found.overall.clear == found.segments["Opening"].clear == clear
    assert (ranking[0].clearly_above_next, ranking[1].preview) == (clear, not clear)
    assert ("preview" in wording.describe_difference(found.overall, "Low", "High")) != clear


def test_previews_cannot_make_a_difference_that_the_others_lack():
    codes, previews = [f"p{n}" for n in range(12)], [n < 8 for n in range(12)]
    raised = FLAT + 0.3 * np.array(previews)[:, None] + 0.01 * (-1) ** np.arange(12)[:, None]
    first = Audience("A", codes, FLAT)
    assert compare(first, Audience("B", codes, raised)).overall.clear
    assert not compare(first, Audience("B", codes, raised, (), previews)).overall.clear


@pytest.mark.parametrize(
    ("facts", "said"),
    [
        ({"calibration_auc": 0.93, "calibration_check": 0.71}, "for 12 viewers. 0.5 is chance"),
        ({"calibration_auc": 0.93}, "No check is possible with one usable span"),
        ({}, "no score rests on a dull and an engaging calibration"),
    ],
)
def test_a_report_shows_only_the_check_on_whole_blocks(facts, said):
    report = render_report("Lesson", [summarise_video("Lesson", DIP, traces=traces(12, **facts))])
    assert said in report and ">0.93<" not in report and "memory task" in report
    assert (">0.71<" in report) == ("calibration_check" in facts)
