"""A video's main curve, small enough for a list."""

import math
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import Ensemble, coarsen, ensemble
from attnweb.scoring.results.lanes import audience_lanes
from attnweb.scoring.results.selection import Selection

WIDTH, HEIGHT = 240, 64
TOP = 16  # The title's room.
MOST_POINTS = 120


@dataclass(frozen=True)
class SmallCurve:
    """`line` and `band` are SVG paths. The scale is always 0 to 1, so that noise looks small."""

    title: str
    line: str
    band: str


def small_curve_of(selection: Selection) -> SmallCurve | None:
    """The score, or else how many are still watching."""
    if selection.enough:
        title = "Preview" if all(selection.previews) else selection.audience.measure.capitalize()
        return _drawn(title, ensemble(selection.scores, smooth_s=3))
    lanes = audience_lanes(selection) if selection.has_answer else []
    for lane in (lane for lane in lanes if lane.key in ("watching", "retention")):
        return _drawn(lane.title, next(iter(lane.lines.values())))
    return None


def _drawn(title: str, curve: Ensemble) -> SmallCurve:
    step_s = math.ceil(len(curve.mean) / MOST_POINTS)
    mean, lower, upper = (_runs(coarsen(e, step_s)) for e in (curve.mean, curve.lower, curve.upper))
    outlines = ([*top, *bottom[::-1]] for top, bottom in zip(upper, lower, strict=True))
    return SmallCurve(title, *(" ".join(f"M{' '.join(r)}" for r in e) for e in (mean, outlines)))


def _runs(values: Floats) -> list[list[str]]:
    """The points of each stretch that has data, so that no gap is drawn over."""
    xs = (np.arange(len(values)) + 0.5) * WIDTH / len(values)
    ys = HEIGHT - 1 - np.clip(values, 0, 1) * (HEIGHT - 1 - TOP)
    runs = groupby(zip(xs, ys, strict=True), key=lambda point: math.isfinite(point[1]))
    return [[f"{x:.1f},{y:.1f}" for x, y in run] for present, run in runs if present]
