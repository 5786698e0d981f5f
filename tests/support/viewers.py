"""Simulated viewers for the tests of the scoring pipeline. They are no evidence of accuracy."""

from dataclasses import replace
from functools import cache

import numpy as np

from analysis.methods.extract import extract_features
from analysis.methods.presets import DEFAULT
from analysis.methods.scoring import Viewer
from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.timeline import Segment, Span, Timeline
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc

RATE_HZ, START_S = 128, 40
LOW, HIGH = Span(0, 20), Span(20, 40)
TRUTH = np.repeat([0, 1, 0, 1], 15)
SEGMENTS = tuple(Segment(s, s + 15, label=("low", "high")[TRUTH[s]]) for s in range(0, 60, 15))
SWAPPED = tuple(replace(s, label="low" if s.label == "high" else "high") for s in SEGMENTS)


def signal_uv(seed, rate_hz=RATE_HZ):
    """20 s low, 20 s high, then the video."""
    return simulate_eeg(np.concatenate([np.repeat([0, 1], 20), TRUTH]), rate_hz=rate_hz, seed=seed)


def recording_of(*signals, rate_hz=RATE_HZ):
    named = zip(("Fp1", "Fp2"), signals, strict=False)
    return Recording("test", tuple(Channel(n, Kind.EEG, "uV", rate_hz, s) for n, s in named))


def viewing_of(*signals, rate_hz=RATE_HZ, low=LOW, high=HIGH):
    timeline = Timeline.from_offset(START_S, len(TRUTH))
    return Viewing(recording_of(*signals, rate_hz=rate_hz), timeline, low, high)


@cache
def viewer(seed, method=DEFAULT, *, low=LOW, high=HIGH, segments=SEGMENTS, rate_hz=RATE_HZ):
    viewing = viewing_of(signal_uv(seed, rate_hz), rate_hz=rate_hz, low=low, high=high)
    return Viewer(f"k{seed}", f"p{seed:02}", "video", extract_features(viewing, method), segments)


def audience(n, method=DEFAULT, **settings):
    return [viewer(seed, method, **settings) for seed in range(n)]


def auc_of(score):
    scored = np.isfinite(score)
    return auc(score[scored & (TRUTH == 0)], score[scored & (TRUTH == 1)])
