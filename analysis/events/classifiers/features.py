"""Each trial's features: over all of it, its thirds or its first seconds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.events.evoked.cutting import band_passed
from analysis.events.power.measuring import mean_between
from analysis.events.trials import Trials
from analysis.features import band_ratios
from analysis.features.spectrogram import BINS_HZ, FRAMES_PER_S, frame_powers
from analysis.recordings.recording import Channel

WHOLE = "whole trial"
THIRDS = ("first third", "second third", "last third")
FIRST_S = np.arange(1, 11) / 2
FILTERED_HZ = (0.1, 20.0)
PILOT = "1 Hz bins"
_GROUPS = {
    "amplitude": ["unfiltered", "filtered"],
    **band_ratios.GROUPS,
    PILOT: [f"{hz} Hz" for hz in BINS_HZ],
}
NAMES = np.array([name for names in _GROUPS.values() for name in names])
_OWNERS = np.array([group for group, names in _GROUPS.items() for _ in names])
COLUMNS = {group: np.flatnonzero(group == _OWNERS) for group in _GROUPS}
# The pilot study's baseline takes both amplitudes along with the bins.
COLUMNS[PILOT] = np.concatenate([COLUMNS["amplitude"], COLUMNS[PILOT]])


def measure_features(channel: Channel, trials: Trials, parts: str) -> Trials:
    """The trials with the columns in `NAMES` for each part. A part that one lacks is NaN."""
    centres_s = np.arange(channel.start_s, channel.end_s, 1 / FRAMES_PER_S)
    powers = frame_powers(channel, centres_s)
    series = band_ratios.band_series(powers).astype(float)
    filtered = replace(channel, samples=band_passed(channel, FILTERED_HZ))
    values = {}
    for name, starts_s, ends_s in _parts(trials.spans_s, parts):
        table = np.full((len(trials), len(NAMES)), np.nan, dtype=np.float32)
        # A frame belongs to the part that holds its centre.
        firsts, afters = np.searchsorted(centres_s, [starts_s - 1e-6, ends_s - 1e-6])
        rows = np.flatnonzero((afters > firsts) & (ends_s <= trials.spans_s[:, 1] + 1e-6))
        for column, signal in enumerate((channel, filtered)):
            table[rows, column] = mean_between(signal, starts_s[rows], ends_s[rows])
        for row in rows:
            frames = slice(firsts[row], afters[row])
            table[row, 2:] = _spectral(series[frames], powers[frames])
        if len(rows):
            values[name] = table
    return replace(trials, values=values)


def _parts(spans_s: Floats, parts: str) -> Iterator[tuple[str, Floats, Floats]]:
    starts_s, ends_s = spans_s.T
    yield WHOLE, starts_s, ends_s
    third_s = (ends_s - starts_s) / 3
    for number, name in enumerate(THIRDS if parts == "thirds" else ()):
        yield name, starts_s + number * third_s, starts_s + (number + 1) * third_s
    for length_s in FIRST_S if parts == "first-seconds" else ():
        yield f"first {length_s:g} s", starts_s, starts_s + length_s


def _spectral(series: Floats, powers: Floats) -> Floats:
    bands = band_ratios.without_short_correlations(band_ratios.band_features(series), len(series))
    return np.concatenate([bands, np.log(powers.mean(axis=0) + band_ratios.FLOOR)])
