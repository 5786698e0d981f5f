"""The spectrogram of Tan, "Using a Low-cost EEG Sensor to Detect Mental States" (2012)."""

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.recording import Channel

FRAME_S = 1.0
FRAMES_PER_S = 8
BINS_HZ = np.arange(1, 101)
THESIS_RATE_HZ = 512
FRAMES_AT_ONCE = 2048


def frame_centres_s(start_s: float, end_s: float) -> Floats:
    """The frames that lie wholly between these times."""
    n_frames = int((end_s - start_s - FRAME_S) * FRAMES_PER_S + 1 + 1e-6)
    return start_s + FRAME_S / 2 + np.arange(n_frames) / FRAMES_PER_S


def frame_powers(channel: Channel, centres_s: Floats, top_hz: float = np.inf) -> Floats:
    """Power at 1 to 100 Hz under a Hamming taper, of shape (frames, 100), in a gapless channel.

    It is |X|² / 512 at 512 Hz, and the same at any other rate. Bins from half the rate, or from
    `top_hz`, are NaN.
    """
    from scipy.fft import rfft

    width = round(FRAME_S * channel.rate_hz)
    samples = np.pad(channel.samples, (0, max(0, width - len(channel.samples))), mode="edge")
    windows = np.lib.stride_tricks.sliding_window_view(samples, width)
    firsts = np.rint((centres_s - FRAME_S / 2 - channel.start_s) * channel.rate_hz).astype(int)
    n_bins = np.count_nonzero(min(width / 2, top_hz) > BINS_HZ)
    taper = (np.hamming(width) * np.sqrt(THESIS_RATE_HZ) / width).astype(np.float32)
    powers = np.full((len(firsts), len(BINS_HZ)), np.nan, dtype=np.float32)
    for at in range(0, len(firsts), FRAMES_AT_ONCE):
        frames = windows[np.clip(firsts[at : at + FRAMES_AT_ONCE], 0, len(windows) - 1)]
        # An electrode's offset would leak into the 1 Hz bin.
        frames = (frames - frames.mean(axis=1, keepdims=True)).astype(np.float32)
        powers[at : at + FRAMES_AT_ONCE, :n_bins] = (
            np.abs(rfft(frames * taper)[:, 1 : n_bins + 1]) ** 2
        )
    return powers
