"""Findings in plain words, shared by the report, the pages and the exports.

Scores of 0-1 are spoken of as points out of 100.
"""

from collections.abc import Iterable, Sequence

from analysis.audience.drift import Drift
from analysis.audience.findings import Scored, is_preview
from analysis.audience.lanes import Lane
from analysis.audience.moments import Moment
from analysis.audience.phrases import clock as clock
from analysis.audience.phrases import count as count
from analysis.audience.phrases import one_line as one_line
from analysis.audience.phrases import points as points
from analysis.audience.scan import MIN_VIEWERS
from analysis.audience.trust import Trust
from analysis.audience.trust_words import describe_calibration as describe_calibration
from analysis.audience.trust_words import describe_trust as describe_trust
from analysis.methods.targets import ATTENTIVENESS, measure_notes
from analysis.recordings.timeline import Segment

MOST_STATES = 5
# These find a large change four times in five (docs/benchmarks.md).
VIEWERS_TO_PLAN = 20
NOTHING_STANDS_OUT = (
    "Nothing stands out: no stretch is clearly above or below this video's average."
)
SIMULATED_NOTE = "These viewers are simulated. The results say nothing about real people."
STARTER_LIMITS = (
    "It was fitted to mental arithmetic and like tasks, not to videos, and it did not beat chance "
    "on recordings that were left out of that fit."
)
EFFORT_NOTE = (
    "The built-in engaging clip is a memory task, so the score shows resemblance to mental effort, "
    "not interest or learning. A hard or confusing passage can score high, and an easy, enjoyable "
    "one low."
)


def moment_title(moment: Moment) -> str:
    return f"{moment.kind.capitalize()} from {clock(moment.start_s)} to {clock(moment.end_s)}"


def moment_size(moment: Moment) -> str:
    side = "above" if moment.kind == "peak" else "below"
    level = "the level around it" if moment.on_drift else "average"
    return f"{points(abs(moment.effect))} points {side} {level}"


def describe_moment(moment: Moment) -> str:
    side = "above" if moment.kind == "peak" else "below"
    length_s = moment.end_s - moment.start_s
    length = f"{length_s} seconds" if length_s < 120 else f"about {round(length_s / 60)} minutes"
    level, own = (
        ("the level around it", "level") if moment.on_drift else ("this video's average", "average")
    )
    return (
        f"For {length}, {moment.measure} was "
        f"{points(abs(moment.effect))} points {side} {level}. "
        f"{moment.n_agree} of {moment.n_viewers} viewers were {side} their own {own}. "
        + by_chance(moment.p_value)
    )


def by_chance(p_value: float) -> str:
    odds = max((n for n in (100, 1000) if p_value <= 1 / n), default=20)
    return f"Chance alone would give a moment this clear in at most 1 video in {odds:,}."


def drift_title(drift: Drift) -> str:
    name = "Settling-in" if drift.kind == "settling" else "Slow trend"
    return f"{name} from {clock(drift.start_s)} to {clock(drift.end_s)}"


def describe_drift(drift: Drift) -> str:
    pace, cause = (
        ("as the viewing began", "Electrodes that settle, or viewers who get comfortable,")
        if drift.kind == "settling"
        else ("little by little", "Viewers who tire, or electrodes whose contact changes,")
    )
    return (
        f"The score {_moved(drift)} {pace}. {drift.n_agree} of {drift.n_viewers} viewers moved "
        f"that way. {cause} can cause this, as well as the video."
    )


def _moved(drift: Drift) -> str:
    return f"{'rose' if drift.change > 0 else 'fell'} by about {points(abs(drift.change))} points"


def drifts_in_short(drifts: Sequence[Drift]) -> str:
    parts = [
        f"{_moved(each)} while settling in, up to {clock(each.end_s)}"
        if each.kind == "settling"
        else f"slowly {_moved(each)} from {clock(each.start_s)} to {clock(each.end_s)}"
        for each in drifts
    ]
    return f"The score {', and '.join(parts)}."


def during(moment: Moment, segments: Iterable[Segment]) -> str:
    """`during “Name”`, if three quarters of the moment lie in one named segment."""
    for segment in sorted(segments, key=lambda segment: segment.end_s - segment.start_s):
        shared_s = min(segment.end_s, moment.end_s) - max(segment.start_s, moment.start_s)
        if segment.name and shared_s >= 0.75 * (moment.end_s - moment.start_s):
            return f"during “{one_line(segment.name, 80)}”"
    return ""


def headline(moments: Sequence[Moment], trust: Trust, segments: Sequence[Segment] = ()) -> str:
    return " ".join(answer(moments, trust, segments))


def answer(moments: Sequence[Moment], trust: Trust, segments: Sequence[Segment] = ()) -> list[str]:
    """The answer for one video: what matters most, and then perhaps one line more."""
    if not trust.n_viewers:
        return ["No viewer has a usable recording yet."]
    if trust.is_preview:
        who = "these viewers" if trust.n_preview == trust.n_viewers else "too many of these viewers"
        return [
            f"No answer yet: an unproven starter model scored {who}, so the curve is a preview.",
            "Record viewers with the calibration clips, or label a low and a high segment.",
        ]
    if not trust.can_find_moments:
        return [
            "Too few viewers to tell a real peak or dip from chance.",
            f"That takes at least {MIN_VIEWERS} with a usable signal over the same stretch.",
        ]
    if trust.drifts:
        slow = drifts_in_short(trust.drifts)
        if not moments:
            cause = "Tiring or electrodes can cause that, as well as the video."
            return [slow, f"{cause} No single moment stands out from it clearly."]
        dip, peak = (_strongest(moments, kind, segments) for kind in ("dip", "peak"))
        return [dip, f"{peak} {slow}"]
    if not moments:
        return [NOTHING_STANDS_OUT, _could_be_missed(trust)]
    return [_strongest(moments, kind, segments) for kind in ("dip", "peak")]


def _could_be_missed(trust: Trust) -> str:
    if trust.n_viewers >= VIEWERS_TO_PLAN:
        return "A small change could still show with more viewers."
    # Where the verdict on the curve speaks of how many to add, a second number would contradict it.
    if trust.more_viewers is not None:
        return "A change could still show with more viewers."
    return f"Even a large change can be missed: plan on {VIEWERS_TO_PLAN} or more viewers."


def states_answer(lanes: Sequence[Lane]) -> list[str]:
    """Takes the place of `answer` in a study of states. Empty in any other."""
    lines = next((lane.lines for lane in lanes if lane.key == "states"), {})
    shares = [
        f"“{one_line(name, 40)}” {line.level:.0%}"
        for name, line in sorted(lines.items(), key=lambda item: -item[1].level)[:MOST_STATES]
    ]
    if not shares:
        return []
    return [f"Viewers looked like {shares[0]} of the time.", f"Then came {', '.join(shares[1:])}."]


def _strongest(moments: Sequence[Moment], kind: str, segments: Sequence[Segment]) -> str:
    alike = [moment for moment in moments if moment.kind == kind]
    if not alike:
        return f"There is no clear {kind}."
    best = max(alike, key=lambda moment: abs(moment.effect))
    # On a drift, the deepest dip need not be the lowest point.
    verbs = ("peaked most", "dipped most") if best.on_drift else ("was highest", "was lowest")
    span = f"from {clock(best.start_s)} to {clock(best.end_s)}"
    aside = " (read its warning)" * bool(best.warnings)
    place = ", ".join(filter(None, [span, during(best, segments)]))
    subject = "Attention" if best.measure == ATTENTIVENESS else best.measure.capitalize()
    return f"{subject} {verbs[kind == 'dip']} {place}{aside}."


def marked(name: str, *, simulated: bool) -> str:
    """A name for a file or a dataset, which says so if its data is simulated."""
    return f"SIMULATED {name}" if simulated else name


def curve_notes(measure: str, traces: Sequence[Scored]) -> list[str]:
    """What a reader must know beside the average of these traces."""
    return measure_notes(measure) + calibration_notes(
        len(traces),
        n_uncalibrated=sum(not trace.calibrated for trace in traces),
        n_starter=sum(map(is_preview, traces)),
    )


def calibration_notes(n_viewers: int, *, n_uncalibrated: int, n_starter: int) -> list[str]:
    """What must be said beside a curve about how its traces were scored."""
    notes = []
    if n_uncalibrated:
        advice = " Their rises and falls mean more than their height." * (not n_starter)
        notes.append(
            f"Uncalibrated: {n_uncalibrated} of {count(n_viewers, 'viewer')} had no usable "
            f"calibration.{advice}"
        )
    if n_starter:
        notes.append(
            f"Only a preview: the starter model scored {n_starter} of "
            f"{count(n_viewers, 'viewer')}. {STARTER_LIMITS} Their traces are in the curve, but no "
            "moment, trend or verdict rests on them."
        )
    return notes
