"""Heart rate, its variability and the sizes of a beat's waves: the light ECG families.

Effort speeds the heart, and the sympathetic drive behind it flattens and hastens the T wave.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from analysis.arrays import Floats
from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.long_windows import edges_s, widened, window_means
from analysis.recordings.detectors.beats import detect_beats
from analysis.recordings.pulse import is_normal, listed_intervals
from analysis.recordings.recording import Channel, Kind

RATE_NAMES = ("log heart rate", "log beat-to-beat change")
WAVE_NAMES = ("log R height", "log R change", "P over R", "S over R", "T over R", "T delay")
WINDOW_S = 4.0
# A smaller change from one beat to the next is the detector's jitter.
LEAST_CHANGE = 2e-3
# Where to look for each wave, in seconds from the R peak.
BASELINE_S, P_WAVE_S, S_WAVE_S, T_WAVE_S = (-0.1, -0.06), (-0.22, -0.1), (0.0, 0.08), (0.12, 0.36)

_found: WeakKeyDictionary[Channel, Floats] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Beats:
    """A lead without drift, and the times of its R waves."""

    lead: Floats
    rate_hz: float
    times_s: Floats

    def around(self, span_s: tuple[float, float]) -> Floats:
        """The lead near each beat, shape (beats, samples)."""
        offsets = np.arange(round(span_s[0] * self.rate_hz), round(span_s[1] * self.rate_hz) + 1)
        peaks = np.round(self.times_s * self.rate_hz).astype(int)
        return self.lead[np.clip(peaks[:, None] + offsets, 0, len(self.lead) - 1)]

    @property
    def peaks(self) -> Floats:
        return self.around((-0.01, 0.01)).max(axis=1)

    def upright(self) -> "Beats":
        """The lead turned so that its R waves point up, whichever way the electrodes were put."""
        inverted = len(self.times_s) and np.median(self.around((0, 0))) < 0
        return Beats(-self.lead, self.rate_hz, self.times_s) if inverted else self


def beat_times_s(channel: Channel) -> Floats:
    """From the channel's first sample. Found once, however many families ask."""
    if channel not in _found:
        _found[channel] = detect_beats(channel.samples, channel.rate_hz)
    return _found[channel]


def normal_intervals_s(beats_s: Floats) -> Floats:
    """The interval that ends at each beat; NaN for the first, and for any that is not plausible."""
    intervals_s = np.diff(beats_s)
    if not len(intervals_s):
        return np.full(len(beats_s), np.nan)
    return np.append(np.nan, np.where(is_normal(intervals_s), intervals_s, np.nan))


def heart_rate(epochs: Epochs, method: NoSettings = None) -> Columns:
    """NaN for a window with no normal beat."""
    beats_s, intervals_s = _intervals(epochs.channel)
    per_beat = np.column_stack([60 / intervals_s, _change(intervals_s)])
    return RATE_NAMES, np.log(_means(epochs, beats_s, per_beat))


def beat_waves(epochs: Epochs, method: NoSettings = None) -> Columns:
    """The heights of the P, R, S and T waves, and when the T wave peaks."""
    channel, beats_s = epochs.channel, beat_times_s(epochs.channel)
    if not len(beats_s):
        return WAVE_NAMES, np.full((len(epochs.starts_s), len(WAVE_NAMES)), np.nan)
    beats = Beats(_without_drift(channel), channel.rate_hz, beats_s).upright()
    per_beat = np.column_stack(_waves(beats))
    per_beat[np.isnan(normal_intervals_s(beats_s))] = np.nan
    means = _means(epochs, beats_s, per_beat)
    means[:, :2] = np.log(means[:, :2])
    return WAVE_NAMES, means


def _intervals(channel: Channel) -> tuple[Floats, Floats]:
    """The beats of a lead or of a list, from its first sample, and the interval that each ends."""
    if channel.kind != Kind.BEATS:
        return beat_times_s(channel), normal_intervals_s(beat_times_s(channel))
    beats_s, intervals_s = listed_intervals(channel)
    return beats_s - channel.start_s, np.append(np.nan, intervals_s)[: len(beats_s)]


def _means(epochs: Epochs, beats_s: Floats, per_beat: Floats) -> Floats:
    middles_s = beats_s - np.diff(beats_s, prepend=beats_s[:1]) / 2
    return window_means(middles_s, per_beat, edges_s(widened(epochs, WINDOW_S)))


def _without_drift(channel: Channel) -> Floats:
    from scipy.signal import butter, sosfiltfilt

    band_hz = (0.5, min(35.0, 0.45 * channel.rate_hz))
    sections = butter(2, band_hz, "bandpass", fs=channel.rate_hz, output="sos")
    return sosfiltfilt(sections, channel.samples)


def _change(values: Floats) -> Floats:
    return np.abs(np.diff(values, prepend=np.nan)) / values + LEAST_CHANGE


def _waves(beats: Beats) -> list[Floats]:
    baseline = beats.around(BASELINE_S).mean(axis=1)
    heights = np.abs(beats.peaks - baseline)
    # A beat of another shape, such as a ventricular one, would swamp the ratios.
    heights[heights <= 0.3 * np.median(heights)] = np.nan
    t_waves = beats.around(T_WAVE_S) - baseline[:, None]
    typical = np.median(t_waves, axis=0)
    t_waves *= np.sign(typical[np.abs(typical).argmax()])
    return [
        heights,
        _change(heights),
        (beats.around(P_WAVE_S).max(axis=1) - baseline) / heights,
        (beats.around(S_WAVE_S).min(axis=1) - baseline) / heights,
        t_waves.max(axis=1) / heights,
        T_WAVE_S[0] + t_waves.argmax(axis=1) / beats.rate_hz,
    ]
