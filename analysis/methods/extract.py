"""From a viewing to its features: the stages that read the signal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.errors import InputError
from analysis.features.epochs import Columns, Epochs
from analysis.features.families import FAMILIES
from analysis.features.filters import clean_channel
from analysis.features.pairs import Spectra, pair_features
from analysis.methods import muscle
from analysis.methods.features import MIN_CALIBRATION_S, Features, measured
from analysis.methods.ica import after_ica
from analysis.methods.inclusion import PoorSignalError
from analysis.methods.lanes import measure_lanes
from analysis.methods.method import Method
from analysis.methods.presets import BANDS, DEFAULT
from analysis.methods.signals import Signal, pick_signals
from analysis.methods.windows import Windows
from analysis.recordings.quality import ChannelQuality
from analysis.recordings.recording import Kind
from analysis.recordings.viewing import Viewing

__all__ = ["Features", "extract_features", "judge_viewing"]

MAX_BAD_IN_EPOCH = 0.2
MAX_BAD_IN_SECOND = 0.5


def judge_viewing(viewing: Viewing, method: Method, channels: Sequence[str] = ()) -> ChannelQuality:
    """The quality of the best channel that the method reads: it carries on without the others."""
    return _best(pick_signals(viewing, method, channels))


def extract_features(
    viewing: Viewing, method: Method, channels: Sequence[str] = (), *, anyway: bool = False
) -> Features:
    """With `anyway`, the good seconds of a channel that is mostly noise are still used."""
    signals = pick_signals(viewing, method, channels)
    used = [signal for signal in signals if signal.quality.usable or anyway]
    if not used:
        raise PoorSignalError(_best(signals).reason)
    windows = Windows.of(viewing, method.window_s, method.step_s)
    names, values = _measure(after_ica(used, method.ica_component), windows, method)
    video, low, high = windows.split(values)
    low, high = (_enough(span, method) for span in (low, high))
    low_blocks, high_blocks = windows.blocks
    starts_s = viewing.timeline.second_centres_s() - 0.5
    present = np.any([_is_good(signal, starts_s) for signal in used], axis=0)
    flagged = muscle.flagged_shares(used, starts_s)
    calibrated = len(low) and len(high)
    features = Features(
        names=names,
        channels=tuple(signal.channel.name for signal in used),
        step_s=method.step_s,
        video=video,
        low=low,
        high=high,
        runs=windows.runs,
        present=present,
        muscle=flagged.max(axis=0),
        starter=np.empty((0, 0)) if calibrated else _for_starter(viewing, used, method, video),
        notes=tuple(signal.quality.reason for signal in signals if signal not in used),
        lanes=measure_lanes(viewing),
        blocks=np.append(low_blocks[: len(low)], high_blocks[: len(high)]),
    )
    if not measured(features.by_second(video)).any():
        raise InputError("No second of the video has usable signal. Check the video's start.")
    if method.most_channels:
        return replace(features, muscle=muscle.across_headset(flagged, features))
    return features


def _best(signals: Sequence[Signal]) -> ChannelQuality:
    return max((signal.quality for signal in signals), key=lambda quality: quality.usable_share)


def good_epochs(signal: Signal, windows: Windows) -> Bools:
    starts_s = windows.starts_s(signal.channel)
    bad_share = signal.quality.share_in(starts_s, starts_s + windows.length_s)
    return windows.recorded(signal.channel) & (bad_share <= MAX_BAD_IN_EPOCH)


def _measure(
    signals: Sequence[Signal], windows: Windows, method: Method
) -> tuple[tuple[str, ...], Floats]:
    names, blocks = [], [np.empty((len(windows.centres_s), 0), dtype=np.float32)]
    for prefix, rows, (columns, values) in _computed(signals, windows, method):
        names += [f"{prefix}/{column}" for column in columns]
        blocks.append(np.full((len(rows), len(columns)), np.nan, dtype=np.float32))
        blocks[-1][rows] = values
    values = np.hstack(blocks)
    values[np.isinf(values)] = np.nan
    return tuple(names), values


def _computed(
    signals: Sequence[Signal], windows: Windows, method: Method
) -> Iterator[tuple[str, Bools, Columns]]:
    """Each signal's families and then each pair's features, with the epochs that they are for."""
    paired: dict[str, tuple[Bools, Epochs]] = {}
    for signal in signals:
        rows = good_epochs(signal, windows)
        if not rows.any():
            continue
        cleaned = clean_channel(signal.channel, method)
        epochs = windows.epochs(cleaned, rows, top_hz=signal.channel.rate_hz / 2)
        for family in (name for name in method.families if FAMILIES[name].reads(cleaned.kind)):
            yield f"{signal.slot}/{family}", rows, FAMILIES[family].compute(epochs, method)
        if cleaned.kind == Kind.EEG and len(paired) < method.paired_channels:
            paired[signal.slot] = rows, epochs
    if len(paired) > 1:
        yield from _pairs(paired)


def _pairs(paired: dict[str, tuple[Bools, Epochs]]) -> Iterator[tuple[str, Bools, Columns]]:
    spectra = {slot: Spectra.of(epochs) for slot, (_, epochs) in paired.items()}
    for slots in combinations(sorted(paired), 2):
        rows = paired[slots[0]][0] & paired[slots[1]][0]
        # Two devices are not aligned to within a wave, so only one device's channels pair up.
        clocks = {(c.rate_hz, c.start_s) for slot in slots for c in [paired[slot][1].channel]}
        if len(clocks) == 1 and rows.any():
            both = (spectra[slot].rows(rows[paired[slot][0]]) for slot in slots)
            yield f"{' & '.join(slots)}/pairs", rows, pair_features(*both)


def _enough(span: Floats, method: Method) -> Floats:
    covered_s = (measured(span).sum() - 1) * method.step_s + method.window_s
    return span if measured(span).any() and covered_s >= MIN_CALIBRATION_S else span[:0]


def _is_good(signal: Signal, starts_s: Floats) -> Bools:
    recorded = (starts_s + 0.5 >= signal.channel.start_s) & (starts_s + 0.5 < signal.channel.end_s)
    return recorded & (signal.quality.share_in(starts_s, starts_s + 1) < MAX_BAD_IN_SECOND)


def _for_starter(
    viewing: Viewing, signals: Sequence[Signal], method: Method, video: Floats
) -> Floats:
    """The band powers of the first EEG channel, one row for each second."""
    if len(signals) == 1 and method.feature_key in (DEFAULT.feature_key, BANDS.feature_key):
        return video
    eeg = [signal for signal in signals if signal.channel.kind == Kind.EEG][:1]
    windows = Windows.of(viewing, BANDS.window_s, BANDS.step_s)
    return windows.split(_measure(eeg, windows, BANDS)[1])[0]
