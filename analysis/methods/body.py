"""Heart rate and blinks for each second of the video. They need no method and no calibration."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.features.heart import beat_times_s
from analysis.methods.signals import MARGIN_S, crop
from analysis.recordings.channels import forehead_channels
from analysis.recordings.detectors import beats, blinks
from analysis.recordings.kinds import HEART_RATE_NAME
from analysis.recordings.listed import listed_times_s
from analysis.recordings.pulse import mean_by_second, rate_steps, trusted_intervals_s
from analysis.recordings.quality import ChannelQuality, assess_channel
from analysis.recordings.quality.verdict import MIN_USABLE_SHARE
from analysis.recordings.recording import Channel, Kind, Reason, Recording
from analysis.recordings.viewing import Viewing

MAX_BAD_IN_SECOND = 0.5
# A source that covers this share of what the best one does is as good, and the earlier one wins.
NEARLY = 0.8
MIN_STEADY_SHARE = 0.25
# A large blink can itself fail the quality check, for a second or two.
BLINK_LIKE, BLINK_LIKE_S = (Reason.MOVEMENT, Reason.RAILED, Reason.MUSCLE), 3.0
# With fewer, the blinks were filtered out or are too faint, and what is found is something else.
MIN_BLINKS_A_MINUTE, MIN_BLINKS = 5.0, 3


def body_series(viewing: Viewing) -> dict[str, Floats]:
    """`heart`, each second's mean rate in bpm, and `blinks`, the number in each second.

    Each has shape (seconds,) on the video's clock, with NaN for a second that is missing or was
    never shown. One with no data at all is left out.
    """
    starts_s = viewing.timeline.second_centres_s() - 0.5
    shown = np.isfinite(starts_s)
    if not shown.any():
        return {}
    starts_s = starts_s[shown]
    first_s, last_s = starts_s.min() - 2 * MARGIN_S, starts_s.max() + 1 + 2 * MARGIN_S
    near = (crop(channel, first_s, last_s) for channel in viewing.recording.channels)
    recording = replace(viewing.recording, channels=tuple(c for c in near if len(c.samples)))
    series = {}
    for name, sources in (("heart", _heart_rates), ("blinks", _blink_counts)):
        if (values := _fullest(sources(recording, starts_s))) is not None:
            series[name] = np.full(len(shown), np.nan, np.float32)
            series[name][shown] = values
    return series


def _fullest(sources: Iterator[Floats]) -> Floats | None:
    """One source for the whole viewing, since they differ in delay and smoothing."""
    seen: list[tuple[float, Floats]] = []
    for values in sources:
        seen.append((float(np.isfinite(values).mean()), values))
        if seen[-1][0] >= NEARLY:
            break
    most = max((share for share, _ in seen), default=0.0)
    return next((values for share, values in seen if share and share >= NEARLY * most), None)


def _heart_rates(recording: Recording, starts_s: Floats) -> Iterator[Floats]:
    """Beats come first: a device smooths and delays the rate that it reports."""
    leads = [each for each in recording.of_kind(Kind.ECG) if each.rate_hz >= beats.MIN_RATE_HZ]
    rates = [each for each in recording.channels if _is_heart_rate(each)]
    for channel in (*recording.of_kind(Kind.BEATS), *leads, *rates):
        judged = replace(channel, kind=Kind.HEART_RATE) if channel in rates else channel
        quality = assess_channel(judged, recording.flagged)
        steps = _from_lead(channel, quality) if channel in leads else rate_steps(judged)
        if steps:
            values = mean_by_second(*steps, starts_s)
            yield np.where(_good(channel, quality, starts_s), values, np.nan)


def _from_lead(lead: Channel, quality: ChannelQuality) -> tuple[Floats, Floats] | None:
    """As `rate_steps`. None if the few steady beats are what chance makes of noise."""
    if not quality.usable:
        return None
    beats_s = lead.start_s + beat_times_s(lead)
    intervals_s = trusted_intervals_s(beats_s)
    steady = np.nansum(intervals_s) >= MIN_STEADY_SHARE * (lead.end_s - lead.start_s)
    return (beats_s, 60 / intervals_s) if steady else None


def _is_heart_rate(channel: Channel) -> bool:
    """A lab file may hold a monitor's rate among its other channels."""
    named = channel.unit.lower() == "bpm" and re.fullmatch(HEART_RATE_NAME, channel.name.lower())
    return channel.kind == Kind.HEART_RATE or bool(channel.kind == Kind.OTHER and named)


def _blink_counts(recording: Recording, starts_s: Floats) -> Iterator[Floats]:
    for channel in recording.of_kind(Kind.BLINKS):
        good = _good(channel, assess_channel(channel, recording.flagged), starts_s)
        yield _counts(listed_times_s(channel), starts_s, good)
    for channel in forehead_channels(recording):
        if channel.rate_hz >= blinks.MIN_RATE_HZ:
            yield from _detected(channel, recording, starts_s)


def _detected(channel: Channel, recording: Recording, starts_s: Floats) -> Iterator[Floats]:
    """The channel's counts, if it is usable and shows blinks."""
    quality = assess_channel(channel, recording.flagged)
    spans = (
        span
        for span in quality.spans
        if span.reason not in BLINK_LIKE or span.end_s - span.start_s > BLINK_LIKE_S + 0.1
    )
    good = _good(channel, replace(quality, spans=tuple(spans)), starts_s)
    if good.sum() < MIN_USABLE_SHARE * _recorded(channel, starts_s).sum():
        return
    found = blinks.detect_blinks(channel.samples, channel.rate_hz, in_uv=channel.unit == "uV")
    counts = _counts(channel.start_s + np.array([each.time_s for each in found]), starts_s, good)
    if np.nansum(counts) >= max(MIN_BLINKS, MIN_BLINKS_A_MINUTE * good.sum() / 60):
        yield counts


def _counts(times_s: Floats, starts_s: Floats, good: Bools) -> Floats:
    # A blink that is listed on the second belongs to the second that it opens.
    before, after = (np.searchsorted(times_s + 1e-6, at_s) for at_s in (starts_s, starts_s + 1))
    return np.where(good, after - before, np.nan)


def _recorded(channel: Channel, starts_s: Floats) -> Bools:
    return (starts_s + 0.5 >= channel.start_s) & (starts_s + 0.5 < channel.end_s)


def _good(channel: Channel, quality: ChannelQuality, starts_s: Floats) -> Bools:
    bad_share = quality.share_in(starts_s, starts_s + 1)
    return _recorded(channel, starts_s) & (bad_share < MAX_BAD_IN_SECOND)
