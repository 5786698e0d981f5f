"""Finding and estimating mains hum."""

import numpy as np

from analysis.arrays import Floats
from analysis.samples import bridge_gaps, is_received

LINES_HZ = (50.0, 60.0, 100.0, 120.0, 150.0, 180.0, 200.0, 240.0)
HALF_WIDTH_HZ = 2.0
# A line counts when it has this many times the power of the frequencies beside it.
STANDS_OUT = 10.0
SECONDS_SAMPLED = 32


def fill_gaps(samples: Floats, rate_hz: float) -> Floats:
    """Like `bridge_gaps`, but hum runs on through the gaps: cut off, it smears over every band."""
    bridged = bridge_gaps(samples)
    if bridged is samples or not (lines_hz := hum_lines(bridged, rate_hz)):
        return bridged
    received = is_received(samples)
    for _ in range(3):
        hum = estimate_hum(bridged, rate_hz, lines_hz)
        bridged = bridge_gaps(samples - hum) + hum
    return np.where(received, samples, bridged)


def hum_lines(samples: Floats, rate_hz: float) -> list[float]:
    """The mains frequencies and harmonics that stand out of a gapless signal."""
    from scipy.fft import rfft

    width = round(rate_hz)
    possible = [hz for hz in LINES_HZ if hz + HALF_WIDTH_HZ < rate_hz / 2]
    if not possible or len(samples) < width:
        return []
    seconds = samples[: len(samples) // width * width].reshape(-1, width)
    seconds = seconds[:: 1 + len(seconds) // SECONDS_SAMPLED]
    power = np.abs(rfft((seconds - seconds[:, :1]) * np.hanning(width))) ** 2
    # Each second has one vote, so that a single jolt cannot hide the hum.
    spectrum = np.mean(power / (power[:, 25:].sum(axis=1, keepdims=True) + 1e-300), axis=0)
    return [hz for hz in possible if _stands_out(spectrum, round(hz * width / rate_hz))]


def _stands_out(spectrum: Floats, line: int) -> bool:
    beside = spectrum[line - 7 : line - 2].mean()
    return bool(spectrum[line - 1 : line + 2].max() > max(STANDS_OUT * beside, 1e-3))


def estimate_hum(samples: Floats, rate_hz: float, lines_hz: list[float]) -> Floats:
    """What narrow notches at `lines_hz` take out of a gapless signal, with no delay."""
    from scipy.signal import butter, sosfiltfilt

    bands = ([hz - HALF_WIDTH_HZ, hz + HALF_WIDTH_HZ] for hz in lines_hz)
    sections = np.vstack([butter(2, band, "bandstop", fs=rate_hz, output="sos") for band in bands])
    # A second holds whole cycles of every line, so repeating it keeps the hum in phase.
    period = min(round(rate_hz), len(samples))
    lead, trail = samples[:period], samples[-period:]
    padded = np.concatenate([lead, samples, trail])
    return (padded - sosfiltfilt(sections, padded, padlen=0))[period:-period]
