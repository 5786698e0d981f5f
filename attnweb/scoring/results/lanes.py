"""Lanes come from the series that are stored with a video's curves, and go when those do."""

from analysis.arrays import Floats
from analysis.audience.lanes import STATE, Lane, build_lanes
from attnweb.scoring.results.models import Trace
from attnweb.scoring.results.selection import Selection


def series_of(selection: Selection) -> dict[str, Floats]:
    """By name, arrays of shape (selected viewers, seconds), as far as the reader may see them."""
    names = list(enumerate(selection.audience.series_names))
    if selection.chosen and selection.fewest > 1:
        # Few outside the group may have worn a sensor, and subtracting would show them.
        names = [(place, name) for place, name in names if name.startswith(STATE)]
    return {name: selection.hide(selection.array(f"series_{place}")) for place, name in names}


def audience_lanes(selection: Selection, *, smooth_s: int = 1) -> list[Lane]:
    return build_lanes(series_of(selection), smooth_s=smooth_s, fewest=selection.fewest)


def viewer_lanes(selection: Selection, trace: Trace, *, smooth_s: int = 1) -> list[Lane]:
    row = selection.traces.index(trace)
    own = {name: values[row : row + 1] for name, values in series_of(selection).items()}
    return build_lanes(own, smooth_s=smooth_s)
