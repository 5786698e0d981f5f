"""The state that a viewer is in now, from the past alone."""

from collections.abc import Sequence

import numpy as np

from analysis.methods.frozen import FrozenModel
from analysis.methods.live import live_trace
from analysis.methods.targets import TARGETS
from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Span

N_VOTES = 5


def live_state(
    model: FrozenModel,
    recording: Recording,
    low: Span | None = None,
    high: Span | None = None,
    *,
    latest: Recording | None = None,
    channels: Sequence[str] = (),
) -> str | None:
    """The label that most of the last five seconds have (Honal, 2005); None without signal now.

    The other arguments are those of `live_score`. The later second settles a tie.
    """
    trace = live_trace(recording, low, high, latest=latest, channels=channels, frozen=model)
    if trace is None or trace.shares is None or np.isnan(trace.score[-1]):
        return None
    target, recent = TARGETS[model.method.target], np.flatnonzero(np.isfinite(trace.score))
    recent = recent[recent >= len(trace.score) - N_VOTES]
    if target.ordered:
        levels = target.score(np.eye(len(trace.classes)), trace.classes)
        votes = np.abs(trace.score[recent, None] - levels).argmin(axis=1).tolist()
    else:
        votes = trace.shares[recent].argmax(axis=1).tolist()
    label = trace.classes[max(reversed(votes), key=votes.count)]
    return f"{label} demand" if target.rated else label
