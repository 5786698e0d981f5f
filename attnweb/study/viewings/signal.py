"""A stretch of one channel, raw and cleaned, thinned to what a screen can show."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.core.cache import cache
from django.core.files.storage import default_storage

from analysis.errors import InputError
from analysis.recordings.cleaning import clean_eeg
from analysis.recordings.overview import envelope
from analysis.recordings.pulse import beat_to_beat_bpm
from analysis.recordings.quality import assess_channel
from analysis.recordings.recording import BadSpan, Channel, Kind
from analysis.recordings.store import load_channel
from attnweb.base.core.api import json_values
from attnweb.base.core.digest import digest
from attnweb.study.viewings.models import Recording

MOST_POINTS = 4000
# Filters and the blink detector need signal on both sides of what is shown.
MARGIN_S = 30
# Judging a whole channel takes longer than all else here, so zooming reuses the verdict.
KEPT_S = 600


def signal_view(
    recording: Recording, *, channel: str = "", start_s: float = 0, end_s: float | None = None
) -> dict[str, Any]:
    if not recording.signal:
        raise InputError(f"{recording} has not been read. {recording.error}".strip())
    with default_storage.open(str(recording.signal.name)) as file:
        content = load_channel(file, channel or _default_channel(recording))
    whole = content.channels[0]
    end_s = whole.end_s if end_s is None else min(end_s, whole.end_s)
    if not max(start_s, whole.start_s) < end_s:
        raise InputError(f"{recording} has no signal in that span; it ends at {whole.end_s:.0f} s.")
    near = _drawn(_cut(whole, start_s - MARGIN_S, end_s + MARGIN_S))
    key = f"quality:{digest([recording.signal.name, whole.name])}"
    quality: Any = cache.get_or_set(key, lambda: _quality(whole, content.flagged), KEPT_S)
    spans = [s for s in quality["bad_spans"] if s["end_s"] > start_s and s["start_s"] < end_s]
    return quality | {
        "channel": whole.name,
        "unit": near.unit,
        "duration_s": whole.end_s,
        "start_s": start_s,
        "end_s": end_s,
        "raw": _line(near, start_s, end_s),
        "cleaned": _line(clean_eeg(near), start_s, end_s) if whole.kind == Kind.EEG else None,
        "bad_spans": spans,
    }


def _quality(channel: Channel, flagged: Sequence[BadSpan]) -> dict[str, Any]:
    quality = assess_channel(channel, flagged)
    spans = [
        {"start_s": s.start_s, "end_s": s.end_s, "reason": s.reason, "still_scored": scored}
        for scored, found in ((False, quality.spans), (True, quality.warnings))
        for s in found
    ]
    notes = list(quality.notes) if quality.usable else [quality.reason]
    return {"usable_share": quality.usable_share, "bad_spans": spans, "notes": notes}


def _default_channel(recording: Recording) -> str:
    """The channel that was scored, or else the first EEG channel."""
    channels = sorted(recording.summary["channels"], key=lambda each: each["kind"] != Kind.EEG)
    names = [each["name"] for each in channels]
    trace = recording.session.traces.order_by("-id").first()
    return next((name for name in (trace.channels if trace else []) if name in names), names[0])


def _cut(channel: Channel, start_s: float, end_s: float) -> Channel:
    first, last = (max(0, int((t - channel.start_s) * channel.rate_hz)) for t in (start_s, end_s))
    start_s = channel.start_s + first / channel.rate_hz
    return replace(channel, samples=channel.samples[first:last], start_s=start_s)


def _drawn(channel: Channel) -> Channel:
    """Listed beats as the rate from each to the next, and listed blinks as ticks."""
    if channel.kind == Kind.BEATS:
        return replace(channel, unit="bpm", samples=beat_to_beat_bpm(channel))
    if channel.kind == Kind.BLINKS:
        return replace(channel, samples=channel.samples.clip(max=1))
    return channel


def _line(channel: Channel, start_s: float, end_s: float) -> dict[str, Any]:
    times_s, values = envelope(channel, start_s, end_s, MOST_POINTS)
    return {"time_s": json_values(times_s), "value": json_values(values)}
