"""Everything that a report says about one video. It holds nothing about any one viewer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from analysis.arrays import Floats
from analysis.audience import wording
from analysis.audience.captions import Cue
from analysis.audience.content.observed import Observed
from analysis.audience.ensemble import Ensemble, as_scores, ensemble
from analysis.audience.evidence.answer import answer
from analysis.audience.evidence.order import worst_first
from analysis.audience.evidence.weighing import Weighed
from analysis.audience.findings import Scored, conclude
from analysis.audience.lanes import Lane
from analysis.audience.moments import Moment
from analysis.audience.remarks import Remark
from analysis.audience.segments import SegmentMean, segment_means
from analysis.audience.trust import Trust, mean_and_count
from analysis.methods.targets import ATTENTIVENESS
from analysis.recordings.timeline import Segment

MOST_STORYBOARDS = 20
LONGEST_CLIP_S = 120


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
    """`frames` maps video seconds, such as those from `storyboard_times_s`, to JPEG files.

    `moments` are the score's. `weighed` has the other lanes' findings. `observed` has one
    for each of `listed`. `clips` maps a `clip_span_s` to the address at which it plays.
    `n_watched` counts the viewers who are in any lane.
    """

    name: str
    curve: Ensemble
    moments: Sequence[Moment]
    trust: Trust
    segments: Sequence[SegmentMean] = ()
    notes: Sequence[str] = ()
    frames: Mapping[int, bytes] = field(default_factory=dict)
    cues: Sequence[Cue] = ()
    quiz: Sequence[QuizResult] = ()
    lanes: Sequence[Lane] = ()
    measure: str = ATTENTIVENESS
    weighed: Weighed = field(default_factory=Weighed)
    observed: Sequence[Observed] = ()
    remarks: Sequence[Remark] = ()
    clips: Mapping[tuple[int, int], str] = field(default_factory=dict)
    n_watched: int = 0

    @property
    def headline(self) -> str:
        return " ".join(self.answer_lines)

    @property
    def answer_lines(self) -> list[str]:
        by_lanes = answer(replace(self.weighed, moments=self.moments), self.trust, self.spans)
        return wording.states_answer(self.lanes) or by_lanes

    @property
    def listed(self) -> list[Moment]:
        return replace(self.weighed, moments=self.moments).listed

    @property
    def numbered(self) -> list[Moment]:
        """In the order in which the site numbers them."""
        return worst_first(self.listed)

    @property
    def firm(self) -> Sequence[Moment]:
        return replace(self.weighed, moments=self.moments).firm

    def observed_at(self, moment: Moment) -> Observed:
        return self.observed[self.listed.index(moment)] if self.observed else Observed()

    @property
    def n_viewers(self) -> int:
        """Of the fullest lane."""
        return max([self.trust.n_viewers, *(lane.n or 0 for lane in self.weighed.lanes)])

    @property
    def spans(self) -> list[Segment]:
        return [row.segment for row in self.segments]


def summarise_video(
    name: str,
    scores: Floats,
    *,
    muscle: Floats | None = None,
    segments: Iterable[Segment] = (),
    calibration_aucs: Iterable[float | None] = (),
    notes: Sequence[str] = (),
    measure: str = ATTENTIVENESS,
    traces: Sequence[Scored] = (),
) -> VideoSummary:
    """Add frames, cues and quiz results to the outcome with `dataclasses.replace`.

    `traces` say how each row was scored. Without them, `calibration_aucs` can give that one figure.
    """
    scores = as_scores(scores)
    moments, trust = conclude(scores, traces, muscle=muscle)
    if not traces:
        auc, n_calibrated = mean_and_count(calibration_aucs)
        trust = replace(trust, calibration_auc=auc, n_calibrated=n_calibrated)
    return VideoSummary(
        name=name,
        curve=ensemble(scores),
        moments=[replace(each, measure=measure) for each in moments],
        trust=trust,
        segments=segment_means(scores, segments),
        notes=notes,
        measure=measure,
    )


def quiz_between(quiz: Iterable[QuizResult], start_s: float, end_s: float) -> list[QuizResult]:
    return [each for each in quiz if each.start_s < end_s and each.end_s > start_s]


def clip_span_s(moment: Moment) -> tuple[int, int]:
    """What a shared link may play of a moment."""
    return moment.start_s, min(moment.end_s, moment.start_s + LONGEST_CLIP_S)


def storyboard_seconds(moments: Iterable[Moment]) -> set[int]:
    """The frames for a report. Only the strongest moments get any, so that it stays small."""
    strongest = sorted(moments, key=lambda each: (bool(each.lane), -abs(each.effect)))
    strongest = strongest[:MOST_STORYBOARDS]
    return {second for moment in strongest for second in storyboard_times_s(moment)}


def storyboard_times_s(moment: Moment) -> list[int]:
    """The middle second of each third of a moment. Its edges could show the scene next to it."""
    return [moment.start_s + (moment.end_s - moment.start_s) * part // 6 for part in (1, 3, 5)]
