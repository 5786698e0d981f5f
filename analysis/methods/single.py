"""Scoring one array or MNE recording from Python."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from analysis.errors import InputError
from analysis.methods.extract import extract_features
from analysis.methods.frozen import FrozenModel
from analysis.methods.method import Method
from analysis.methods.presets import get_method
from analysis.methods.scoring import Trace, Viewer, score_study
from analysis.recordings.kinds import kind_by_name
from analysis.recordings.placing import Placement, place_video
from analysis.recordings.recording import BadSpan, Channel, Kind, Reason, Recording
from analysis.recordings.timeline import Span, as_blocks, blocks_of
from analysis.recordings.viewing import Viewing

# MNE keeps volts and siemens.
MNE_TYPES = {
    "eeg": (Kind.EEG, "uV", 1e6),
    "ecg": (Kind.ECG, "mV", 1e3),
    "gsr": (Kind.SKIN_CONDUCTANCE, "uS", 1e6),
}
VOLTS_BELOW = 0.01

Times: TypeAlias = tuple[float, float]


def score(
    signal: Any,
    rate_hz: float | None = None,
    *,
    low: Times | Sequence[Times] | None = None,
    high: Times | Sequence[Times] | None = None,
    video: Times | None = None,
    method: str | Method | FrozenModel = "default",
    channels: Sequence[str] = (),
) -> Trace:
    """One viewer's trace, with a score for each second of `video`.

    `signal` is EEG in uV, of shape (samples,) or (channels, samples), or an MNE `Raw`. All rows of
    an array are used; of a `Raw`, the named `channels` or else those that the method chooses.
    Spans are (start, end) in seconds from the first sample. The calibration, `low` and `high`, is
    a span or a list of spans each; without it, the starter model is used. `video` is by default
    all that follows the calibration.
    """
    if hasattr(signal, "get_channel_types"):
        recording = _from_raw(signal)
    else:
        recording = _from_array(signal, rate_hz)
        channels = channels or [channel.name for channel in recording.channels]
    dull, engaging = _state("low", low), _state("high", high)
    after_s = max((span.end_s for span in (*blocks_of(dull), *blocks_of(engaging))), default=0.0)
    start_s, end_s = video or (after_s, recording.duration_s)
    if not 0.5 <= end_s - start_s < np.inf:
        raise InputError("There is no second to score. Give video=(start, end), in seconds.")
    viewing = place_video(recording, Placement(start_s, low=dull, high=engaging), end_s - start_s)
    return _trace(viewing, method, [channels] if isinstance(channels, str) else channels)


def _state(name: str, spans: Times | Sequence[Times] | None) -> Span | None:
    with suppress(TypeError, ValueError):
        times = np.array([] if spans is None else spans, dtype=float)
        if not times.size or (times.ndim <= 2 and times.shape[-1:] == (2,)):
            return as_blocks(Span(*each) for each in times.reshape(-1, 2).tolist())
    raise InputError(f"Give {name} as (start, end) or as a list of such spans, in seconds.")


def _trace(viewing: Viewing, method: str | Method | FrozenModel, channels: Sequence[str]) -> Trace:
    frozen = None
    if isinstance(method, FrozenModel):
        frozen, method = method, method.method
    elif isinstance(method, str):
        method = get_method(method)
    viewer = Viewer("", "", "", extract_features(viewing, method, channels))
    scores = score_study([viewer], method, frozen=frozen)
    if scores.problems:
        raise InputError(scores.problems[viewer.key])
    return scores.traces[viewer.key]


def _from_array(signal_uv: Any, rate_hz: float | None) -> Recording:
    rows = np.atleast_2d(np.asarray(signal_uv, dtype=float))
    if rate_hz is None or not 0 < rate_hz < np.inf:
        raise InputError("Give the array's sampling rate as rate_hz.")
    if rows.ndim != 2 or not 0 < len(rows) < rows.shape[1]:
        raise InputError(f"The shape must be (samples,) or (channels, samples), not {rows.shape}.")
    received = rows[np.isfinite(rows)]
    if received.size and 0 < received.std() < VOLTS_BELOW:
        raise InputError("The values are too small for EEG in uV. Multiply volts by 1e6.")
    channels = (Channel(f"EEG {i}", Kind.EEG, "uV", rate_hz, row) for i, row in enumerate(rows, 1))
    return Recording("array", tuple(channels))


def _from_raw(raw: Any) -> Recording:
    """Channels in `info["bads"]` are left out, and annotations that start with BAD are missing."""
    channels = []
    for number, (name, kind) in enumerate(zip(raw.ch_names, raw.get_channel_types(), strict=True)):
        if kind in MNE_TYPES and name not in raw.info["bads"]:
            ours, unit, factor = MNE_TYPES[kind]
            samples = raw.get_data([number])[0] * factor
            # MNE's EDF reader calls every channel EEG.
            if ours == Kind.EEG and kind_by_name(name) == Kind.ECG:
                ours, unit, samples = Kind.ECG, "mV", samples / 1e3
            channels.append(Channel(name, ours, unit, raw.info["sfreq"], samples))
    flagged = (
        BadSpan(start_s, start_s + each["duration"], Reason.MOVEMENT)
        for each in raw.annotations
        for start_s in [each["onset"] - raw.first_time]
        if each["description"].upper().startswith("BAD")
    )
    return Recording("MNE", tuple(channels), flagged=tuple(flagged))
