"""One answer from all lanes. They are set side by side, and never blended into one score."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from typing import TYPE_CHECKING

from analysis.arrays import Floats
from analysis.audience.evidence.levels import plain_levels
from analysis.audience.evidence.probe_check import ProbeCheck, check_score
from analysis.audience.evidence.testing import ImportedLane, Reliability, ViewerLane
from analysis.audience.lane_kinds import KINDS, RETENTION, LaneKind, Test, score_kind
from analysis.audience.lanes import LaneData
from analysis.audience.moments import Evidence, Moment
from analysis.audience.scan import ALPHA, deviations
from analysis.audience.trust import Trust
from analysis.methods.targets import ATTENTIVENESS

if TYPE_CHECKING:
    from analysis.recordings.retention import Retention

SUPPORTS, DISAGREES, REACTS, UNCHANGED, TOO_LITTLE = VERDICTS = (
    "supports", "disagrees", "reacts", "unchanged", "too_little_data",
)  # fmt: skip
# How the 5% chance of a false finding is shared out. Probes have the least data to work with.
SCORE_SHARE = 2 / 3
WEIGHTS = {Test.ANSWERS: 6}
# Some of the lanes' tests are approximate, so part of their share is held back.
SPENT = 0.75
WEAK_WARNING = (
    "This stands out in the score alone, but no longer once the other lanes that were searched are "
    "counted. It may be chance."
)

Tested = ViewerLane | ImportedLane


@dataclass(frozen=True)
class Weighed:
    """`moments` are the score's, as they were found. `findings` are those of the other lanes."""

    moments: Sequence[Moment] = ()
    findings: Sequence[Moment] = ()
    lanes: Sequence[Reliability] = ()
    check: ProbeCheck | None = None
    levels: Sequence[str] = ()

    @property
    def firm(self) -> list[Moment]:
        """The score's moments that still stand out once the other lanes are counted."""
        return [moment for moment in self.moments if not is_weak(moment)]

    @property
    def listed(self) -> list[Moment]:
        """Each stretch once, in time order: a finding that another cites is not listed again."""
        kept = list(self.moments)
        for found in sorted(self.findings, key=lambda m: (not holds(m), m.start_s - m.end_s)):
            if not any(_cites(other, found) for other in kept):
                kept.append(found)
        return sorted(kept, key=lambda moment: moment.start_s)


def weigh(
    moments: Sequence[Moment],
    trust: Trust,
    scores: Floats,
    lanes: Sequence[LaneData],
    retention: "Retention | None" = None,
    *,
    measure: str = ATTENTIVENESS,
    fewest: int = 1,
) -> Weighed:
    """`moments` and `trust` are from `scores`, which has the rows of `lanes` and no previews."""
    others: list[Tested] = [ViewerLane(lane) for lane in lanes]
    others += [ImportedLane(retention, scores.shape[1])] if retention else []
    searched = [lane for lane in others if lane.can_find]
    findings = _findings(searched, SPENT * (1 - SCORE_SHARE * trust.can_find_moments))
    moments = [_marked(replace(each, measure=measure), bool(searched)) for each in moments]
    score = ViewerLane(LaneData(score_kind(measure), {"": deviations(scores)}))
    every = [score, *others] if score.n_viewers else others
    witnesses = [lane for lane in every if lane.kind.test is not Test.NONE]
    known = [*moments, *findings]
    known = [replace(each, evidence=_evidence(each, known, witnesses, fewest)) for each in known]
    figures = [lane.reliability() for lane in every]
    if score.n_viewers:
        figures[0] = replace(figures[0], reliability=trust.reliability)
    answers = next((lane.tested for lane in lanes if lane.kind.test is Test.ANSWERS), None)
    check = None if answers is None else check_score(scores, answers, fewest)
    levels = list(plain_levels(lanes, fewest))
    return Weighed(known[: len(moments)], known[len(moments) :], figures, check, levels)


def kind_of(lane: str, measure: str = ATTENTIVENESS) -> LaneKind:
    """A moment of the score names no lane, and goes by its `measure`."""
    named = {RETENTION.key: RETENTION, "attention": score_kind(ATTENTIVENESS)}
    return (KINDS | named).get(lane) or score_kind("the score" if lane else measure)


def lane_of(moment: Moment) -> str:
    return kind_of(moment.lane, moment.measure).key


def holds(moment: Moment) -> int:
    """1 if the video held people there, -1 if it lost them, and 0 if the lane cannot say which."""
    return kind_of(moment.lane, moment.measure).holds * _sign(moment)


def is_weak(moment: Moment) -> bool:
    return WEAK_WARNING in moment.warnings


def _findings(lanes: Sequence[Tested], share: float) -> list[Moment]:
    weights, found = [WEIGHTS.get(lane.kind.test, 1) for lane in lanes], []
    for lane, weight in zip(lanes, weights, strict=True):
        own = share * weight / sum(weights)
        for each in lane.search(ALPHA * own):
            effect, *counts = astuple(lane.size(each.start_s, each.end_s, each.sign))
            kind, span_s = "rise" if each.sign > 0 else "fall", (each.start_s, each.end_s)
            moment = Moment(kind, *span_s, effect, each.p_value / own, *counts)
            found.append(replace(moment, measure=lane.kind.title, lane=lane.kind.key))
    return sorted(found, key=lambda moment: moment.start_s)


def _marked(moment: Moment, has_others: bool) -> Moment:
    weak = has_others and moment.p_value > ALPHA * SCORE_SHARE
    return replace(moment, warnings=(*moment.warnings, WEAK_WARNING)) if weak else moment


def _evidence(
    moment: Moment, known: Sequence[Moment], lanes: Sequence[Tested], fewest: int
) -> tuple[Evidence, ...]:
    others = [lane for lane in lanes if lane.kind.key != lane_of(moment)]
    return tuple(_witness(moment, lane, known, ALPHA / len(others), fewest) for lane in others)


def _witness(
    moment: Moment, lane: Tested, known: Sequence[Moment], alpha: float, fewest: int
) -> Evidence:
    key, span_s = lane.kind.key, (moment.start_s, moment.end_s)
    own = [m for m in known if lane_of(m) == key and _overlap(m, moment)]
    if best := min(own, key=lambda each: each.p_value, default=None):
        verdict = _verdict(moment, holds(best))
        return Evidence(key, verdict, best.effect, best.n_agree, best.n_viewers)
    if not lane.can_tell(*span_s, fewest):
        return Evidence(key, TOO_LITTLE)
    sign, p_value = lane.at(*span_s)
    size = lane.size(*span_s, sign)
    clear = p_value <= alpha and sign * size.effect > 0
    # That fewer did a thing with two meanings says nothing.
    if not clear or (lane.kind.test is Test.ACTS and sign < 0 and not lane.kind.holds):
        return Evidence(key, UNCHANGED, *astuple(size))
    return Evidence(key, _verdict(moment, lane.kind.holds * sign), *astuple(size))


def _verdict(moment: Moment, lane_holds: int) -> str:
    return {1: SUPPORTS, -1: DISAGREES, 0: REACTS}[holds(moment) * lane_holds]


def _cites(moment: Moment, found: Moment) -> bool:
    agrees = moment.lane != found.lane and holds(found) in (0, holds(moment))
    return (
        agrees and not is_weak(moment) and 2 * _shared_s(moment, found) >= _shared_s(found, found)
    )


def _overlap(first: Moment, second: Moment) -> bool:
    """Whether half of the shorter lies in the longer."""
    return 2 * _shared_s(first, second) >= min(m.end_s - m.start_s for m in (first, second))


def _shared_s(first: Moment, second: Moment) -> int:
    return min(first.end_s, second.end_s) - max(first.start_s, second.start_s)


def _sign(moment: Moment) -> int:
    return 1 if moment.kind in ("peak", "rise") else -1
