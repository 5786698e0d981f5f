"""Everything that a report says about one video. It holds nothing about any one viewer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from analysis.arrays import Floats
from analysis.audience.captions import Cue
from analysis.audience.ensemble import Ensemble, as_scores, ensemble
from analysis.audience.moments import Moment, find_moments
from analysis.audience.segments import SegmentMean, segment_means
from analysis.audience.trust import Trust, assess_trust
from analysis.recordings.timeline import Segment


@dataclass(frozen=True)
class QuizResult:
    """How the audience answered a question about a span of the video."""

    question: str
    start_s: float
    end_s: float
    n_correct: int
    n_answers: int


@dataclass(frozen=True, eq=False)
class VideoSummary:
    """`frames` maps video times, such as those from `storyboard_times_s`, to JPEG files."""

    name: str
    curve: Ensemble
    moments: Sequence[Moment]
    trust: Trust
    segments: Sequence[SegmentMean] = ()
    notes: Sequence[str] = ()
    frames: Mapping[float, bytes] = field(default_factory=dict)
    cues: Sequence[Cue] = ()
    quiz: Sequence[QuizResult] = ()


def summarise_video(
    name: str,
    scores: Floats,
    *,
    muscle: Floats | None = None,
    segments: Iterable[Segment] = (),
    calibration_aucs: Iterable[float | None] = (),
    notes: Sequence[str] = (),
) -> VideoSummary:
    """Add frames, cues and quiz results to the outcome with `dataclasses.replace`."""
    scores = as_scores(scores)
    return VideoSummary(
        name=name,
        curve=ensemble(scores),
        moments=find_moments(scores, muscle=muscle),
        trust=assess_trust(scores, calibration_aucs=calibration_aucs),
        segments=segment_means(scores, segments),
        notes=notes,
    )


def storyboard_times_s(moment: Moment) -> list[float]:
    """Times for three frames: just after the moment starts, its middle and just before it ends."""
    return np.linspace(moment.start_s + 0.5, moment.end_s - 0.5, 3).tolist()
