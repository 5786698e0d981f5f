"""Simulated viewers, for the demo and for tests. They are no evidence of accuracy."""

from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError

# Centre and width in Hz, RMS in uV, and the change in log amplitude from bored to engaged.
RHYTHMS = {
    "theta": (6.0, 1.0, 4.0, 0.45),
    "alpha": (10.0, 0.9, 7.0, -0.9),
    "beta": (19.0, 4.0, 3.0, 0.55),
}
BACKGROUND_UV = 9.0
SENSOR_NOISE_UV = 0.8
SECONDS_PER_BLINK = 9.0


def simulate_eeg(engagement: Floats, *, rate_hz: float, seed: int) -> Floats:
    """Forehead EEG in uV, of `len(engagement)` seconds, from engagement per second in 0-1.

    Alpha falls and theta and beta rise with engagement, over a 1/f background with drift and
    blinks. The seed picks the person as well as the noise, so simulate a person's calibration
    and viewing in one call.
    """
    engagement = np.asarray(engagement, dtype=float)
    if engagement.ndim != 1 or not engagement.size or not np.all(abs(engagement - 0.5) <= 0.5):
        raise InputError("Engagement must be one value from 0 to 1 for each second.")
    if not rate_hz >= 64:
        raise InputError(f"A rate of {rate_hz:g} Hz is too low for EEG. Use 64 Hz or more.")
    person, rng = np.random.default_rng(seed).spawn(2)
    times_s = np.arange(round(len(engagement) * rate_hz)) / rate_hz
    # Nobody follows a video exactly: the mind wanders for seconds at a time.
    state = engagement - 0.5 + 0.28 * _wander(rng, len(engagement), memory_s=6)
    brain_uv = BACKGROUND_UV * _noise(rng, len(times_s), rate_hz, lambda hz: (hz + 0.5) ** -0.6)
    for rhythm in RHYTHMS.values():
        brain_uv += _rhythm(person, rng, rhythm, state, times_s, rate_hz)
    drift_uv = 20 * _noise(rng, len(times_s), rate_hz, lambda hz: 1 / (1 + (hz / 0.05) ** 2))
    sensor_uv = rng.normal(0, SENSOR_NOISE_UV, len(times_s))
    gain = person.lognormal(0, 0.2)
    return gain * brain_uv + drift_uv + sensor_uv + _blinks(person, rng, times_s)


def simulate_scores(
    truth: Floats, n_viewers: int, *, seed: int, memory_s: float = 8.0, noise: float = 0.12
) -> Floats:
    """Traces, shape (viewers, seconds): `truth` plus a personal level and autocorrelated noise."""
    rng = np.random.default_rng(seed)
    wander = np.array([_wander(rng, len(truth), memory_s=memory_s) for _ in range(n_viewers)])
    return np.clip(truth + rng.normal(0, 0.07, (n_viewers, 1)) + noise * wander, 0, 1)


def _wander(rng: np.random.Generator, n_seconds: int, *, memory_s: float) -> Floats:
    """A stationary first-order autoregression of unit variance."""
    from scipy.signal import lfilter

    kept = np.exp(-1 / memory_s)
    steps = rng.standard_normal(n_seconds)
    steps[1:] *= np.sqrt(1 - kept**2)
    return lfilter([1], [1, -kept], steps)


def _noise(
    rng: np.random.Generator, n_samples: int, rate_hz: float, shape: Callable[[Floats], Floats]
) -> Floats:
    """Gaussian noise of RMS 1 whose amplitude spectrum is `shape(frequency_hz)`."""
    spectrum = np.fft.rfft(rng.standard_normal(n_samples))
    spectrum *= shape(np.fft.rfftfreq(n_samples, 1 / rate_hz))
    spectrum[0] = 0
    noise = np.fft.irfft(spectrum, n_samples)
    return noise / noise.std()


def _rhythm(
    person: np.random.Generator,
    rng: np.random.Generator,
    rhythm: tuple[float, float, float, float],
    state: Floats,
    times_s: Floats,
    rate_hz: float,
) -> Floats:
    centre_hz, width_hz, rms_uv, response = rhythm
    centre_hz *= person.uniform(0.9, 1.1)
    rms_uv *= person.lognormal(0, 0.25)
    response *= person.uniform(0.5, 1.4)
    log_size = response * state + 0.1 * _wander(rng, len(state), memory_s=20)
    envelope = np.exp(np.interp(times_s, np.arange(len(state)) + 0.5, log_size))
    carrier = _noise(
        rng, len(times_s), rate_hz, lambda hz: np.exp(-0.5 * ((hz - centre_hz) / width_hz) ** 2)
    )
    return rms_uv * envelope * carrier


def _blinks(person: np.random.Generator, rng: np.random.Generator, times_s: Floats) -> Floats:
    """A quick positive wave and a slower undershoot, as a forehead electrode sees a blink."""
    size_uv = person.uniform(80, 150)
    gap_s = SECONDS_PER_BLINK * person.uniform(0.7, 1.5)
    blinks_uv = np.zeros(len(times_s))
    time_s = 0.0
    while (time_s := time_s + 1 + rng.exponential(gap_s - 1)) < times_s[-1]:
        near = slice(*np.searchsorted(times_s, [time_s - 0.4, time_s + 1.0]))
        lag_s = times_s[near] - time_s
        wave = np.exp(-0.5 * (lag_s / 0.06) ** 2) - 0.2 * np.exp(-0.5 * (lag_s / 0.14 - 1.8) ** 2)
        blinks_uv[near] += size_uv * rng.uniform(0.8, 1.2) * wave
    return blinks_uv
