"""What one viewer's body signals give beside a score. None of it depends on the study's method."""

from analysis.arrays import Floats
from analysis.methods.body import body_series
from analysis.methods.lanes import measure_lanes
from analysis.recordings.viewing import Viewing


def signal_series(viewing: Viewing) -> dict[str, Floats]:
    """By lane, an array of shape (seconds,), for each body signal that the viewing has."""
    viewing = viewing.undisturbed()
    return measure_lanes(viewing) | body_series(viewing) if viewing.timeline.plays else {}
