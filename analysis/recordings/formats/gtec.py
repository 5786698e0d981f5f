"""g.tec's MATLAB files: the rate `fs`, the samples `y` and a trigger `trig` for each sample."""

from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.build import make_channel, markers_from_codes
from analysis.recordings.recording import Recording

VARIABLES = ("fs", "y", "trig")


def to_recording(variables: dict[str, Any]) -> Recording:
    rate_hz, samples = float(variables["fs"]), np.atleast_2d(variables["y"])
    if samples.ndim != 2:
        raise InputError("its `y` is cut into trials. Save it as samples by channels.")
    if len(samples) > samples.shape[1]:
        samples = samples.T
    limits.check_shape(len(samples), samples.shape[1], rate_hz)
    triggers = np.ravel(variables.get("trig", [])).astype(np.float64)
    return Recording(
        "g.tec MAT",
        tuple(make_channel("", row, rate_hz, "") for row in samples),
        tuple(markers_from_codes(triggers, rate_hz)),
    )
