"""A score for the present moment, from the past alone."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.methods.extract import extract_features
from analysis.methods.features import Features
from analysis.methods.frozen import FrozenModel
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import Trace, Viewer, score_study
from analysis.methods.sessions import aligned
from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Span, Timeline, blocks_of
from analysis.recordings.viewing import Viewing

# Without calibration, the viewer's mean over this time is their threshold.
HISTORY_S = 60


def live_score(
    recording: Recording,
    low: Span | None = None,
    high: Span | None = None,
    *,
    latest: Recording | None = None,
    method: Method = DEFAULT,
    channels: Sequence[str] = (),
    frozen: FrozenModel | None = None,
) -> float | None:
    """The score, 0-1, of the last second; None while that second cannot be scored.

    `low` and `high` lie in `recording`. The last second is that of `latest`, if it is given, so
    that a caller need keep only the calibration and the last `HISTORY_S` seconds.
    """
    trace = live_trace(
        recording, low, high, latest=latest, method=method, channels=channels, frozen=frozen
    )
    return float(trace.score[-1]) if trace and np.isfinite(trace.score[-1]) else None


def live_trace(
    recording: Recording,
    low: Span | None = None,
    high: Span | None = None,
    *,
    latest: Recording | None = None,
    method: Method = DEFAULT,
    channels: Sequence[str] = (),
    frozen: FrozenModel | None = None,
) -> Trace | None:
    """The trace of the seconds that led up to now. Its last is what `live_score` gives."""
    method, latest = frozen.method if frozen else method, latest or recording
    end_s = latest.duration_s
    start_s = min((channel.start_s for channel in latest.channels), default=end_s)
    n_seconds = min(HISTORY_S, int(end_s - start_s))
    now = _features(latest, Span(end_s - n_seconds, end_s), method, channels)
    if now is None:
        return None
    low_epochs, high_epochs = (_calibration(recording, each, method, now) for each in (low, high))
    viewer = Viewer("", "", "", replace(now, low=low_epochs, high=high_epochs))
    return score_study([viewer], method, frozen=frozen).traces.get(viewer.key)


def _calibration(recording: Recording, state: Span | None, method: Method, now: Features) -> Floats:
    blocks = (_features(recording, span, method, now.channels) for span in blocks_of(state))
    return np.concatenate([now.low, *(aligned(each, now.names)[0] for each in blocks if each)])


def _features(
    recording: Recording, span: Span, method: Method, channels: Sequence[str]
) -> Features | None:
    """A span's epochs as those of a short video, so that the time around it costs nothing."""
    if span.end_s - span.start_s < max(1, method.window_s):
        return None
    viewing = Viewing(recording, Timeline.from_offset(span.start_s, span.end_s - span.start_s))
    with suppress(InputError):  # Live signal comes and goes.
        return extract_features(viewing, method, channels, anyway=True)
    return None
