"""A curve or a comparison as an image."""

from typing import Any

from analysis.audience import charts
from analysis.audience.ensemble import ensemble
from analysis.audience.lane_kinds import RETENTION
from analysis.errors import InputError
from attnweb.answers.comparisons.services import compare_selections
from attnweb.answers.moments.findings import weighed_of
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection


def chart_of(
    first: Selection, second: Selection | None, *, lane: str, smooth_s: int, image: str
) -> bytes:
    look: dict[str, Any] = {"image_format": image, "simulated": first.video.study.simulated}
    look["measure"] = first.audience.measure
    if second:
        found = compare_selections(first, second, smooth_s=smooth_s, lane=lane)
        return charts.comparison_chart(found, title=second.video.name, kind=found.kind, **look)
    weighed, trust = weighed_of(first)
    if not (lane or trust.n_viewers):
        lane = [*(m.lane for m in weighed.listed), *(each.lane for each in weighed.lanes), ""][0]
    if not lane:
        title = f"Only a preview: {first.name}" if trust.is_preview else first.name
        curve = ensemble(first.scores, smooth_s=smooth_s)
        return charts.ensemble_chart(curve, weighed.moments, title=title, **look)
    drawn = next((e for e in audience_lanes(first, smooth_s=smooth_s) if e.key == lane), None)
    if drawn is None:
        raise InputError(f"{first.name} has no lane “{lane}”.")
    kind = next((each.kind for each in first.lanes if each.kind.key == lane), RETENTION)
    own = [each for each in weighed.findings if each.lane == lane]
    return charts.ensemble_chart(drawn.lines[kind.line], own, title=first.name, kind=kind, **look)
