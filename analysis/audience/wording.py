"""Findings in plain words, shared by the report, the pages and the exports.

Scores of 0-1 are spoken of as points out of 100.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Protocol

from analysis.audience.comparison import Difference
from analysis.audience.lanes import Lane
from analysis.audience.moments import Moment
from analysis.audience.scan import MIN_VIEWERS
from analysis.audience.trust import MIN_VIEWERS_TO_SPLIT, RELIABLE, Trust
from analysis.methods.targets import ATTENTIVENESS, measure_notes
from analysis.recordings.timeline import Segment

MOST_STATES = 5
SIMULATED_NOTE = "These viewers are simulated. The results say nothing about real people."
STARTER_LIMITS = (
    "It was trained on mental arithmetic, not on watching videos, and it did not beat chance on "
    "other recordings."
)


def clock(seconds: float) -> str:
    """`1:05`, or `1:01:05` from an hour on."""
    minutes, second = divmod(round(seconds), 60)
    hours, minute = divmod(minutes, 60)
    return f"{hours}:{minute:02}:{second:02}" if hours else f"{minute}:{second:02}"


def points(score: float, *, signed: bool = False) -> str:
    if math.isnan(score):
        return "–"
    value = round(100 * score)
    return (f"{value:+}" if signed and value else str(value)).replace("-", "−")


def count(n: int, noun: str) -> str:
    return f"{n} {noun}" if n == 1 else f"{n} {noun}s"


def one_line(text: str, width: int) -> str:
    """A user's text without line breaks or control characters, cut to `width`."""
    line = " ".join("".join(char if char.isprintable() else " " for char in text).split())
    return line if len(line) <= width else line[: width - 3] + "..."


def moment_title(moment: Moment) -> str:
    return f"{moment.kind.capitalize()} from {clock(moment.start_s)} to {clock(moment.end_s)}"


def describe_moment(moment: Moment) -> str:
    side = "above" if moment.kind == "peak" else "below"
    odds = max((n for n in (100, 1000) if moment.p_value <= 1 / n), default=20)
    length_s = moment.end_s - moment.start_s
    length = f"{length_s} seconds" if length_s < 120 else f"about {round(length_s / 60)} minutes"
    return (
        f"For {length}, {moment.measure} was "
        f"{points(abs(moment.effect))} points {side} this video's average. "
        f"{moment.n_agree} of {moment.n_viewers} viewers were {side} their own average. "
        f"Chance alone would give a moment this clear in at most 1 video in {odds:,}."
    )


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
    if not trust.can_find_moments:
        return [
            "Too few viewers to tell a real peak or dip from chance.",
            f"That takes at least {MIN_VIEWERS} with a usable signal over the same stretch.",
        ]
    if not moments:
        return [
            "Nothing stands out: no stretch is clearly above or below this video's average.",
            "A small change could still show with more viewers.",
        ]
    return [_strongest(moments, kind, segments) for kind in ("dip", "peak")]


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
    extreme = "highest" if kind == "peak" else "lowest"
    span = f"from {clock(best.start_s)} to {clock(best.end_s)}"
    asides = [f"one of {len(alike)} {kind}s"] * (len(alike) > 1)
    asides += ["read its warning"] * bool(best.warnings)
    aside = f" ({'; '.join(asides)})" if asides else ""
    place = ", ".join(filter(None, [span, during(best, segments)]))
    subject = "Attention" if best.measure == ATTENTIVENESS else best.measure.capitalize()
    return f"{subject} was {extreme} {place}{aside}."


def describe_trust(trust: Trust) -> str:
    if trust.reliability is None:
        return (
            f"Reliability cannot be estimated yet. It takes at least {MIN_VIEWERS_TO_SPLIT} "
            "viewers whose scores vary over the same stretch of video."
        )
    if trust.more_viewers is None:
        return (
            "The curve's shape is not reliable: halves of the audience do not agree on it. "
            "Either the score is steady through this video, or it needs many more viewers."
        )
    if not trust.more_viewers:
        return "The curve is reliable: another audience like this one should draw much the same."
    more = count(trust.more_viewers, "more viewer")
    if trust.reliability >= RELIABLE:
        return f"The viewers so far agree, but so few can agree by chance. Add at least {more}."
    return f"The curve is not reliable yet. About {more} should make it so."


def describe_difference(difference: Difference, first_name: str, second_name: str) -> str:
    if math.isnan(difference.p_value):
        return "There is too little to compare: each side needs at least two viewers who differ."
    low, high = points(difference.lower, signed=True), points(difference.upper, signed=True)
    unit = "point" if points(abs(difference.mean)) == "1" else "points"
    size = f"{points(difference.mean, signed=True)} {unit}, 95% interval {low} to {high}"
    if not difference.clear:
        return f"“{second_name}” does not differ clearly from “{first_name}” ({size})."
    side = "higher" if difference.mean > 0 else "lower"
    return f"“{second_name}” scored {side} than “{first_name}” ({size})."


def marked(name: str, *, simulated: bool) -> str:
    """A name for a file or a dataset, which says so if its data is simulated."""
    return f"SIMULATED {name}" if simulated else name


class Scored(Protocol):
    """A trace, fresh from the pipeline or stored."""

    @property
    def calibrated(self) -> bool: ...
    @property
    def starter(self) -> bool: ...


def curve_notes(measure: str, traces: Sequence[Scored]) -> list[str]:
    """What a reader must know beside the average of these traces."""
    return measure_notes(measure) + calibration_notes(
        len(traces),
        n_uncalibrated=sum(not trace.calibrated for trace in traces),
        n_starter=sum(trace.starter for trace in traces),
    )


def calibration_notes(n_viewers: int, *, n_uncalibrated: int, n_starter: int) -> list[str]:
    """What must be said beside a curve about how its traces were scored."""
    notes = []
    if n_uncalibrated:
        notes.append(
            f"Uncalibrated: {n_uncalibrated} of {count(n_viewers, 'viewer')} had no usable "
            "calibration. Their rises and falls mean more than their height."
        )
    if n_starter:
        notes.append(
            f"Only a preview: the starter model scored {n_starter} of "
            f"{count(n_viewers, 'viewer')}. {STARTER_LIMITS} Add calibration clips or label "
            "segments to train on your own audience."
        )
    return notes
