"""Curves and EEG as sound, in mono 16-bit WAV files (after Nussbaum, 2013)."""

import io
import wave
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features import bands, fourier, wavelet
from analysis.features.filters import PASS_BAND_HZ
from analysis.methods.method import Method
from analysis.recordings.recording import Channel
from analysis.recordings.timeline import Timeline

AUDIO_RATE_HZ = 8000
LOWEST_TONE_HZ = 220.0
TONE_OCTAVES = 2
# Browsers refuse to play a video faster than this.
MAX_SPEED = 16
# Even at full speed alpha would sit near 160 Hz, which a laptop's speakers barely play.
SHIFT_HZ = 250.0
RAW_HZ = (0.5, 128.0)
LONGEST_HOURS = 3
_ANALYTIC_RATE_HZ = 1024
_CHUNK = 2**19


def tone_wav(curve: Floats) -> bytes:
    """A tone as long as `curve` (one score per second), two octaves higher at 1 than at 0.

    Missing seconds are silent.
    """
    curve = np.asarray(curve, dtype=float)
    if curve.ndim != 1 or np.isnan(curve).all():
        raise InputError("There is no score to turn into a tone.")
    return _wav(_tone(curve))


def pseudo_audio_wav(
    channel: Channel,
    timeline: Timeline,
    *,
    speed: float = MAX_SPEED,
    kept_hz: Sequence[tuple[float, float]] = (RAW_HZ,),
) -> bytes:
    """The EEG of a viewing, to play at normal rate beside the video at `speed` times its own.

    A rhythm of f Hz is heard at `speed * f + SHIFT_HZ`. Give the (low, high) bands that a method
    keeps as `kept_hz` to hear the signal rebuilt from them. Lost and unwatched seconds are silent.
    """
    if not 1 <= speed <= MAX_SPEED:
        raise InputError(f"The speed must be from 1 to {MAX_SPEED}, not {speed:g}.")
    if not kept_hz or not all(0 <= low < high for low, high in kept_hz):
        raise InputError("Each band to keep needs a low and a higher frequency, in Hz.")
    channel = _watched_part(channel, timeline)
    return _wav(_sped_up(channel, _analytic(channel, kept_hz), timeline, speed))


def scored_hz(method: Method) -> list[tuple[float, float]]:
    """The frequencies that reach a method's features: all of them, for those taken over time."""
    by_family = {
        "bands": (bands.EDGES_HZ[0], bands.EDGES_HZ[-1]),
        "fourier": (fourier.BINS_HZ[0], fourier.BINS_HZ[-1]),
        "wavelet": (wavelet.BANDS_HZ[0][0], wavelet.BANDS_HZ[-1][1]),
    }
    floor, ceiling = PASS_BAND_HZ if method.band_pass else RAW_HZ
    spans = [by_family.get(family, RAW_HZ) for family in method.families]
    return [(max(low, floor), min(high, ceiling)) for low, high in spans]


def _tone(curve: Floats) -> Iterator[Floats]:
    centres_s, present = np.arange(len(curve)) + 0.5, ~np.isnan(curve)
    phase = 0.0
    for times_s in _audio_times_s(len(curve)):
        score = np.interp(times_s, centres_s[present], np.clip(curve[present], 0, 1))
        cycles = phase + np.cumsum(LOWEST_TONE_HZ * 2 ** (TONE_OCTAVES * score)) / AUDIO_RATE_HZ
        phase = cycles[-1] % 1
        # Fade over 50 ms at either end and beside a gap, or each would click.
        to_gap_s = np.interp(times_s, centres_s, present - 0.5)
        to_end_s = np.minimum(times_s, len(curve) - times_s)
        yield (
            0.4 * np.clip(np.minimum(to_gap_s, to_end_s) / 0.05, 0, 1) * np.sin(2 * np.pi * cycles)
        )


def _watched_part(channel: Channel, timeline: Timeline) -> Channel:
    shown_s = timeline.second_centres_s()
    shown_s = shown_s[~np.isnan(shown_s)]
    edges_s = np.array([shown_s.min() - 2, shown_s.max() + 2] if shown_s.size else [0, 0])
    first, last = np.maximum((edges_s - channel.start_s) * channel.rate_hz, 0).astype(int)
    samples = channel.samples[first:last]
    if np.count_nonzero(~np.isnan(samples)) < 2:
        raise InputError(f"Channel {channel.name} holds no signal while the video played.")
    start_s = channel.start_s + first / channel.rate_hz
    return Channel(channel.name, channel.kind, channel.unit, channel.rate_hz, samples, start_s)


def _analytic(channel: Channel, kept_hz: Sequence[tuple[float, float]]) -> NDArray[Any]:
    """The kept bands' analytic signal, sampled finely enough to interpolate, of typical size 1."""
    from scipy import fft, signal

    indices = np.flatnonzero(~np.isnan(channel.samples))
    bridged = np.interp(np.arange(len(channel.samples)), indices, channel.samples[indices])
    spectrum = fft.rfft(signal.detrend(bridged))
    hz = fft.rfftfreq(len(bridged), 1 / channel.rate_hz)
    kept = np.any([(hz >= low) & (hz <= min(high, RAW_HZ[1])) for low, high in kept_hz], axis=0)
    length = fft.next_fast_len(int(len(bridged) / channel.rate_hz * _ANALYTIC_RATE_HZ) + 1)
    analytic = fft.ifft(
        (spectrum * kept / len(bridged)).astype(np.complex64), length, norm="forward"
    )
    # A percentile, so that one blink or knock does not make the rest inaudible.
    typical = np.percentile(abs(analytic[indices * length // len(bridged)]), 90)
    return analytic / max(typical, 1e-6 * np.abs(bridged).max(), 1e-12)


def _sped_up(
    channel: Channel, analytic: NDArray[Any], timeline: Timeline, speed: float
) -> Iterator[Floats]:
    for times_s in _audio_times_s(timeline.duration_s / speed):
        recording_s = timeline.to_recording_s(times_s * speed)
        share = (recording_s - channel.start_s) / (channel.end_s - channel.start_s)
        heard = (share >= 0) & (share < 1)
        share = np.where(heard, share, 0)
        heard &= ~np.isnan(channel.samples[(share * len(channel.samples)).astype(int)])
        between, before = np.modf(share * len(analytic))
        low, high = (analytic.take(before.astype(int) + step, mode="clip") for step in (0, 1))
        shifted = (low + between * (high - low)) * np.exp(2j * np.pi * SHIFT_HZ * times_s)
        yield 0.9 * np.tanh(0.4 * shifted.real) * heard


def _audio_times_s(duration_s: float) -> Iterator[Floats]:
    """In chunks, since an hour of sound is 29 million samples."""
    if duration_s > LONGEST_HOURS * 3600:
        raise InputError(f"A sound file can last {LONGEST_HOURS} hours at most.")
    length = round(duration_s * AUDIO_RATE_HZ)
    for first in range(0, length, _CHUNK):
        yield np.arange(first, min(first + _CHUNK, length)) / AUDIO_RATE_HZ


def _wav(chunks: Iterable[Floats]) -> bytes:
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, AUDIO_RATE_HZ, 0, "NONE", ""))
        for chunk in chunks:
            file.writeframes(np.round(chunk * 32767).astype(np.int16).tobytes())
    return data.getvalue()
