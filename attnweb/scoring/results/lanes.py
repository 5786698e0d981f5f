"""The averaged lanes of a selection, or of one of its viewers."""

import numpy as np

from analysis.arrays import Floats
from analysis.audience.lanes import Lane, average, retention_lane
from analysis.audience.score_lanes import STATE
from attnweb.scoring.results.models import Trace
from attnweb.scoring.results.selection import Selection
from attnweb.study.viewings.models import Session


def series_of(selection: Selection) -> dict[str, Floats]:
    """By name, arrays of shape (selected viewers, seconds), as far as the reader may see them."""
    series = selection.audience.series(selection.fewest)
    if selection.is_guarded_group:
        # Few outside the group may have worn a sensor, and subtracting would show them.
        series = {name: values for name, values in series.items() if name.startswith(STATE)}
    return {name: selection.hide(values[selection.rows]) for name, values in series.items()}


def audience_lanes(selection: Selection, *, smooth_s: int = 1) -> list[Lane]:
    lanes, retention = average(selection.lanes, smooth_s=smooth_s), selection.retention
    return [*lanes, retention_lane(retention, selection.audience.n_seconds)] if retention else lanes


def viewer_lanes(selection: Selection, trace: Trace, *, smooth_s: int = 1) -> list[Lane]:
    return session_lanes(selection, trace.session, smooth_s=smooth_s)


def session_lanes(selection: Selection, session: Session, *, smooth_s: int = 1) -> list[Lane]:
    row = np.array([viewer == session for viewer in selection.viewers], dtype=bool)
    own = (lane.only(row) for lane in selection.lanes)
    return average([lane for lane in own if lane.n_viewers], smooth_s=smooth_s)
