"""Honal's (2005) optional step: rebuild the EEG without one independent component."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.features.filters import centred
from analysis.methods.signals import Signal
from analysis.recordings.cleaning import bridge_gaps
from analysis.recordings.recording import Kind

MOST_SAMPLES_FITTED = 20_000


def without_component(signals_uv: Floats, component: int) -> Floats:
    """`signals_uv` (channels, samples), which have no offset, less one infomax component.

    Components are numbered from 1 by their kurtosis, so the first is the most like blinks.
    """
    from mne.preprocessing import infomax
    from scipy.stats import kurtosis

    sample = signals_uv[:, :: 1 + signals_uv.shape[1] // MOST_SAMPLES_FITTED]
    variances, axes = np.linalg.eigh(np.cov(sample))
    # An average reference, or two bridged electrodes, leaves fewer sources than channels.
    real = variances > 1e-8 * variances.max()
    if real.sum() < max(2, component):
        raise InputError(
            f"ICA needs {max(2, component)} different EEG channels to drop component {component}, "
            f"and there are {real.sum()}. Name more channels, or set ica_component to 0."
        )
    whitening = (axes[:, real] / np.sqrt(variances[real])).T
    rotation = infomax((whitening @ sample).T, extended=False, rng=0, verbose="error")
    unmixing = rotation @ whitening
    dropped = np.argsort(-kurtosis(unmixing @ sample, axis=1))[component - 1]
    mixing = np.linalg.pinv(unmixing)
    return signals_uv - np.outer(mixing[:, dropped], unmixing[dropped] @ signals_uv)


def after_ica(signals: Sequence[Signal], component: int) -> Sequence[Signal]:
    """Components are found in each viewing's own EEG, since no two people wear a cap alike."""
    eeg = [signal for signal in signals if signal.channel.kind == Kind.EEG]
    if not component or not eeg:
        return signals
    channels = [signal.channel for signal in eeg]
    if len(eeg) < 2 or len({(c.start_s, c.rate_hz, len(c.samples)) for c in channels}) > 1:
        raise InputError("ICA needs two or more EEG channels from one device. Name such channels.")
    stacked = np.array([centred(bridge_gaps(c.samples), c.rate_hz) for c in channels], dtype=float)
    rebuilt = {
        signal: replace(signal, channel=replace(signal.channel, samples=samples))
        for signal, samples in zip(eeg, without_component(stacked, component), strict=True)
    }
    return [rebuilt.get(signal, signal) for signal in signals]
