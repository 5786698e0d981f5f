"""Simulated blinks. A shape maps time, in blink lengths from its start, to a height."""

import numpy as np

PER_MINUTE = 15


def bell(t):
    return np.exp(-0.5 * ((t - 0.5) / 0.18) ** 2)


def arch(t):
    return np.sin(np.pi * np.clip(t, 0, 1))


def skewed(t):
    """The lid closes faster than it opens."""
    t = np.maximum(t, 0) / 0.25
    return (t * np.exp(1 - t)) ** 2


def pointed(t):
    return np.where(t < 0.3, np.maximum(t, 0) / 0.3, np.exp(-(t - 0.3) / 0.3))


def undershooting(t):
    """As seen through a headset's high-pass filter."""
    return bell(t) - 0.45 * bell((t - 0.4) / 1.8)


def draw(rng, rate_hz, *, shape=bell, sizes_uv=(100, 200), lengths_s=(0.2, 0.4)):
    t = np.arange(-0.5, 2.8, 1 / (rate_hz * rng.uniform(*lengths_s)))
    return rng.uniform(*sizes_uv) * shape(t)


def train(rng, n_samples, rate_hz, draw=draw):
    """A signal of nothing but blinks, at random times 0.5 s or more apart, and their peak times."""
    signal_uv, peaks, at_s = np.zeros(n_samples), [], 0.0
    while True:
        at_s += 0.5 + rng.exponential(60 / PER_MINUTE - 0.5)
        wave, first = draw(rng, rate_hz), round(at_s * rate_hz)
        if first + len(wave) > n_samples:
            return signal_uv, np.sort(peaks) / rate_hz
        signal_uv[first : first + len(wave)] += wave
        peaks.append(first + np.abs(wave).argmax())


def background(n_samples, rate_hz, seed=0):
    """EEG of 12 uV with no blink in it: 1/f noise and an alpha rhythm."""
    hz = np.fft.rfftfreq(n_samples, 1 / rate_hz)
    shape = (hz + 1) ** -0.7 + 0.3 * np.exp(-((hz - 10) ** 2))
    eeg = np.fft.irfft(np.fft.rfft(np.random.default_rng(seed).normal(size=n_samples)) * shape)
    return 12 * eeg / eeg.std()
