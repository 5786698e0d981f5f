"""Simulated recordings with responses planted in them."""

from functools import cache

import numpy as np

from analysis.events.speller import LIT
from analysis.recordings.recording import Channel, Kind, Marker, Recording
from analysis.recordings.simulation import simulate_eeg

RATE_HZ = 128
LATENCY_S = 0.3


@cache
def background_uv(seconds, seed, rate_hz=RATE_HZ):
    return simulate_eeg(np.full(seconds, 0.5), rate_hz=rate_hz, seed=seed)


def with_responses(signal_uv, onsets_s, size_uv, rate_hz=RATE_HZ):
    """A bump 0.3 s after each onset."""
    lags_s = np.arange(len(signal_uv))[:, None] / rate_hz - np.asarray(onsets_s) - LATENCY_S
    return signal_uv + size_uv * np.exp(-0.5 * (lags_s / 0.05) ** 2).sum(axis=1)


def recording_of(markers=(), rate_hz=RATE_HZ, **signals_uv):
    channels = (Channel(n, Kind.EEG, "uV", rate_hz, samples) for n, samples in signals_uv.items())
    return Recording("test", tuple(channels), tuple(markers))


def oddball(seed, size_uv=12, seconds=70):
    """Markers 1 and 2, of which the rarer 2 is followed by a bump at Fp1."""
    rng = np.random.default_rng(seed)
    onsets_s = np.arange(2, seconds - 2, 0.7)
    onsets_s += rng.uniform(0, 0.1, len(onsets_s))
    targets = rng.permutation(len(onsets_s)) % 4 == 0
    markers = [
        Marker(at_s, "2" if hit else "1") for at_s, hit in zip(onsets_s, targets, strict=True)
    ]
    signal_uv = with_responses(background_uv(seconds, seed), onsets_s[targets], size_uv)
    return recording_of(markers, Fp1=signal_uv)


def write_muse_csv(path, recording):
    """The one channel of a 128 Hz recording on all four electrodes, as muse-lsl saves it."""
    signal_uv = np.interp(
        np.arange(0, len(s := recording.channels[0].samples), 0.5), range(len(s)), s
    )
    marks = np.zeros(len(signal_uv))
    for marker in recording.markers:
        marks[round(256 * marker.time_s)] = int(marker.label)
    noise_uv = np.random.default_rng(0).normal(0, 0.5, (4, len(marks)))
    table = np.column_stack([1.5e9 + np.arange(len(marks)) / 256, *(signal_uv + noise_uv), marks])
    header = "timestamps,TP9,AF7,AF8,TP10,Marker"
    np.savetxt(path, table, ["%.3f"] * 5 + ["%d"], ",", header=header, comments="")
    return path


def speller_markers(character, rounds, seed):
    rng = np.random.default_rng(seed)
    labels = [str(label) for _ in range(rounds) for label in rng.permutation(list(LIT))]
    flashes = [Marker(3 + 0.2 * number, label) for number, label in enumerate(labels)]
    return [Marker(1.0, f"speller: start {character}"), *flashes]


def answered(markers, character):
    """When the character was lit."""
    return [marker.time_s for marker in markers if character in LIT.get(marker.label, "")]
