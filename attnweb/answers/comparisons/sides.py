"""What the page shows of each side: its player, its curve and its segments."""

from typing import Any

from analysis.audience import comparison_words as words
from analysis.audience.comparison import Comparison, by_name, name_key
from analysis.audience.drawing import axis_title
from analysis.audience.ensemble import Ensemble, ensemble
from analysis.audience.evidence.answer import leading
from analysis.audience.lane_kinds import KINDS, RETENTION, LaneKind
from attnweb.answers.moments.findings import weighed_of
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.routes import band_json
from attnweb.scoring.results.selection import Selection
from attnweb.study.videos.cuts import cuts_of
from attnweb.study.videos.models import Video

SMOOTH_S = 5


def players(old: Video, new: Video) -> list[dict[str, Any]]:
    """Old and new, or just one for two groups of one video."""
    if old == new:
        return [{"video": old, "key": "new"}]
    titles = ("Old cut", "New cut") if new in cuts_of(old) else ("Earlier video", "Later video")
    return [
        {"video": video, "key": key, "title": title}
        for video, key, title in zip((old, new), ("old", "new"), titles, strict=True)
    ]


def drawing_of(found: Comparison) -> dict[str, Any]:
    curves = {"old": found.first, "new": found.second, "difference": found.curve}
    names = {"old": found.first_name, "new": found.second_name}
    return _drawing(found.kind, curves) | {"names": names}


def lone_drawing(key: str, selection: Selection) -> dict[str, Any] | None:
    """The curve that leads the results of the one side that has any."""
    if selection.enough:
        return _drawing(None, {key: ensemble(selection.scores, smooth_s=SMOOTH_S)})
    lanes = {lane.key: lane for lane in audience_lanes(selection, smooth_s=SMOOTH_S)}
    kinds = {
        name: kind for name, kind in (KINDS | {RETENTION.key: RETENTION}).items() if name in lanes
    }
    lead = leading(*weighed_of(selection))
    kind = kinds.get(lead.lane if lead else "") or next(iter(kinds.values()), None)
    return _drawing(kind, {key: lanes[kind.key].lines[kind.line]}) if kind else None


def segment_rows(found: Comparison, old: Video, new: Video) -> list[dict[str, Any]]:
    """Those that clearly differ come first. A name that has several spans plays its first."""
    ours, theirs = (by_name([each.span for each in video.segments.all()]) for video in (old, new))
    return [
        {
            "name": name,
            "difference": difference,
            "verdict": words.verdict(found, difference),
            "figures": words.figures(difference),
            "explanation": f"{words.direction(found)} Here: {words.figures(difference)}.",
            "old": ours[name_key(name)][0],
            "new": theirs[name_key(name)][0],
        }
        for name, difference in sorted(found.segments.items(), key=lambda pair: not pair[1].clear)
    ]


def unpaired(old: Video, new: Video) -> list[str]:
    """The names of the old cut's segments that the new one lacks."""
    ours, theirs = (by_name([each.span for each in video.segments.all()]) for video in (old, new))
    return [spans[0].name for key, spans in ours.items() if key not in theirs]


def _drawing(kind: LaneKind | None, curves: dict[str, Ensemble]) -> dict[str, Any]:
    return {
        "curves": {key: band_json(curve) for key, curve in curves.items()},
        "axis": axis_title(kind.line, kind.unit) if kind else "",
        "style": kind.style if kind else "",
    }
