"""What a recording holds, as plain values."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from analysis.recordings import listed
from analysis.recordings.channels import assess
from analysis.recordings.recording import Channel, Kind, Recording

NOTHING_TO_SCORE = "It has no EEG, ECG, skin conductance or heat flux channel to analyse."


def summarise(recording: Recording, names: Sequence[str] = ()) -> dict[str, Any]:
    """The rate and counts are those of the first EEG channel, or else of the first channel.

    Quality is that of the channels in `names`, or of the one that would be scored.
    """
    main = _describe((recording.of_kind(Kind.EEG) or recording.channels)[0])
    quality = assess(recording, names)
    scorable = bool(names) or len(recording.of_kind(Kind.OTHER)) < len(recording.channels)
    reason = quality.reason if scorable else NOTHING_TO_SCORE
    return {
        "format": recording.format,
        **{key: main[key] for key in ("rate_hz", "measured_rate_hz", "n_samples", "n_lost")},
        "duration_s": round(recording.duration_s, 3),
        "started_at": recording.started_at.isoformat() if recording.started_at else None,
        "channels": [channel.name for channel in recording.channels],
        "signals": [_describe(channel) for channel in recording.channels],
        "markers": dict(Counter(marker.label for marker in recording.markers)),
        "judged_channel": quality.channel,
        "usable": scorable and quality.usable,
        "usable_share": round(quality.usable_share, 4) if scorable else 0.0,
        "bad_spans": [
            {"start_s": round(s.start_s, 3), "end_s": round(s.end_s, 3), "reason": s.reason.value}
            for s in quality.spans
        ],
        "problems": [*recording.problems, *([reason] if reason else quality.notes)],
    }


def _describe(channel: Channel) -> dict[str, Any]:
    """Of listed beats or blinks, the samples are the events, and the rate is their mean one."""
    n_received = channel.n_received
    if channel.kind in listed.NAMES:
        n_events = len(listed.listed_times_s(channel))
        rate_hz = round(n_events / max(n_received, 1) * channel.rate_hz, 4)
        counts = {"rate_hz": rate_hz, "measured_rate_hz": None, "n_samples": n_events, "n_lost": 0}
        return {"name": channel.name, "kind": channel.kind.value, "unit": "", **counts}
    return {
        "name": channel.name,
        "kind": channel.kind.value,
        "unit": channel.unit,
        "rate_hz": channel.nominal_rate_hz or channel.rate_hz,
        "measured_rate_hz": round(channel.rate_hz, 4) if channel.nominal_rate_hz else None,
        "n_samples": n_received,
        "n_lost": len(channel.samples) - n_received,
    }
