"""Skin conductance and heat flux for each second of the video, whatever method scores it."""

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.features import skin
from analysis.recordings.cleaning import bridge_gaps
from analysis.recordings.quality import assess_channel
from analysis.recordings.recording import Channel, Kind
from analysis.recordings.viewing import Viewing
from analysis.samples import moving_mean

MAX_BAD_IN_SECOND = 0.5


def measure_lanes(viewing: Viewing) -> dict[str, Floats]:
    """The lanes that the viewing's channels allow, each of shape (seconds,), with NaN for missing.

    `skin_level` is the tonic level and `skin_response` the amplitude of a response that is rising
    (or 0), in µS. `heat_flux` is in its channel's unit.
    """
    lanes, centres_s = {}, viewing.timeline.second_centres_s()
    for kind, measure in ((Kind.SKIN_CONDUCTANCE, _skin), (Kind.HEAT_FLUX, _heat_flux)):
        good = {c: _good(c, viewing, centres_s) for c in viewing.recording.of_kind(kind)}
        best = max(good, key=lambda channel: good[channel].sum(), default=None)
        if best and good[best].any():
            for name, values in measure(best, centres_s - best.start_s).items():
                lanes[name] = np.where(good[best], values, np.nan).astype(np.float32)
    return lanes


def _good(channel: Channel, viewing: Viewing, centres_s: Floats) -> Bools:
    quality = assess_channel(channel, viewing.recording.flagged)
    recorded = (centres_s >= channel.start_s) & (centres_s < channel.end_s)
    return recorded & (quality.share_in(centres_s - 0.5, centres_s + 0.5) < MAX_BAD_IN_SECOND)


def _at(times_s: Floats, samples: Floats, rate_hz: float) -> Floats:
    return np.interp(times_s * rate_hz, np.arange(len(samples)), samples)


def _skin(channel: Channel, times_s: Floats) -> dict[str, Floats]:
    smooth_us, rate_hz = skin.smooth_skin(channel.samples, channel.rate_hz)
    lanes = {"skin_level": _at(times_s, skin.tonic_level(smooth_us, rate_hz), rate_hz)}
    if channel.rate_hz >= skin.MIN_RATE_HZ:
        found = skin.find_responses(smooth_us, rate_hz)
        latest = np.searchsorted(found.onset_s, times_s + 0.5)
        rising = np.append(-np.inf, found.onset_s + found.rise_s)[latest] > times_s - 0.5
        lanes["skin_response"] = np.append(0, found.amplitude_us)[latest] * rising
    return lanes


def _heat_flux(channel: Channel, times_s: Floats) -> dict[str, Floats]:
    means = moving_mean(bridge_gaps(channel.samples).astype(float), channel.rate_hz)
    return {"heat_flux": _at(times_s, means, channel.rate_hz)}
