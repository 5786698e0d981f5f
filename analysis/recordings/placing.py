"""Where a video lies in a recording, and several recordings on one clock."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.build import label_of
from analysis.recordings.recording import Channel, Recording
from analysis.recordings.timeline import Span
from analysis.recordings.viewing import Viewing

SLACK_S = 0.05  # typed times are rounded, so spans that touch may overlap a little
END_SLACK_S = 1.0  # files end on a whole record


def start_by_marker(recording: Recording, label: str) -> float:
    """The time of the first marker with this label, whatever its case and spacing."""
    for marker in sorted(recording.markers, key=lambda marker: marker.time_s):
        if _key(label) in (_key(marker.label), _key(marker.label.rpartition("/")[2])):
            return marker.time_s
    labels = list(dict.fromkeys(marker.label for marker in recording.markers))
    there = f"Its markers are: {', '.join(labels[:20])}." if labels else "It has no markers."
    raise InputError(f"The recording has no marker “{label}”. {there}")


def seconds_from_start(recording: Recording, moment: datetime, zone: str | None) -> float:
    """A clock time on the recording's clock, wherever it falls. `zone` is for times without one."""
    began, moment = _on_one_clock(recording, moment, zone)
    return (moment - began).total_seconds()


def start_by_clock(
    recording: Recording,
    video_started_at: datetime,
    zone: str | None,
    *,
    duration_s: float = 0.0,
) -> float:
    """Seconds from the recording's start to the video's. `zone` is for times that lack one.

    Give the video's `duration_s` to allow a recording that began while it was playing.
    """
    began, played = _on_one_clock(recording, video_started_at, zone)
    start_s = (played - began).total_seconds()
    if not -max(duration_s, END_SLACK_S) < start_s < recording.duration_s:
        raise InputError(
            f"The video and the recording do not overlap: the video started at {_shown(played)}, "
            f"and the recording ran for {recording.duration_s:.0f} s from {_shown(began)}. "
            "Check the date and the time zone."
        )
    return start_s


def check_placement(viewing: Viewing) -> None:
    """Refuse a video or calibration span that cannot be where it is said to be."""
    end_s = viewing.recording.duration_s
    plays = [
        Span(play.recording_start_s, play.recording_start_s + play.video_end_s - play.video_start_s)
        for play in viewing.timeline.plays
    ]
    _check_video(plays, end_s)
    for name, span in (("low", viewing.low), ("high", viewing.high)):
        if span:
            _check_calibration(name, span, plays, end_s)
    if viewing.low and viewing.high and _overlap(viewing.low, viewing.high):
        raise InputError("The low and high calibration spans overlap each other.")


def merge_recordings(main: Recording, other: Recording, shift_s: float) -> Recording:
    """Both recordings on `main`'s clock, where `other` starts at `shift_s`.

    A channel that resumes one of `main`'s, as after a dropped connection, is joined to it.
    """
    channels = {channel.name: channel for channel in main.channels}
    names = {}
    for channel in other.channels:
        moved = replace(channel, start_s=channel.start_s + shift_s)
        if channel.name in channels and _resumes(channels[channel.name], moved):
            moved = _join(channels[channel.name], moved)
        else:
            moved = replace(moved, name=unused_name(channel.name, set(channels)))
        channels[moved.name] = moved
        names[channel.name] = moved.name
    # A flag for all of one device's channels says nothing of the other device's.
    flagged = [
        replace(span, start_s=span.start_s + shift, end_s=span.end_s + shift, channel=own.get(name))
        for part, shift, own in (
            (main, 0.0, {channel.name: channel.name for channel in main.channels}),
            (other, shift_s, names),
        )
        for span in part.flagged
        for name in ([span.channel] if span.channel else own)
    ]
    markers = [*main.markers, *(replace(m, time_s=m.time_s + shift_s) for m in other.markers)]
    return replace(
        main,
        format=main.format if other.format in main.format else f"{main.format} + {other.format}",
        channels=tuple(channels.values()),
        markers=tuple(sorted(markers, key=lambda marker: marker.time_s)),
        flagged=tuple(flagged),
        problems=tuple(dict.fromkeys(main.problems + other.problems)),
    )


def unused_name(name: str, taken: set[str]) -> str:
    names = (name if count == 1 else f"{name} ({count})" for count in range(1, len(taken) + 2))
    return next(candidate for candidate in names if candidate not in taken)


def _key(label: str) -> str:
    return "".join(label_of(label).casefold().split())


def _on_one_clock(
    recording: Recording, moment: datetime, zone: str | None
) -> tuple[datetime, datetime]:
    began = recording.started_at
    if began is None:
        raise InputError("The recording holds no date and time. Give an offset or a marker.")
    if zone or began.tzinfo or moment.tzinfo:
        return _in_utc(began, zone, "recording"), _in_utc(moment, zone, "video")
    return began, moment


def _in_utc(moment: datetime, zone: str | None, whose: str) -> datetime:
    if moment.tzinfo:
        return moment.astimezone(UTC)
    if not zone:
        raise InputError(f"The {whose}'s time has no time zone. Give one, such as Europe/Paris.")
    local = moment.replace(tzinfo=_zone(zone))
    if local.utcoffset() != local.replace(fold=1 - local.fold).utcoffset():
        raise InputError(
            f"The clocks changed in {zone} around {_shown(moment)}, so that time is ambiguous. "
            "Give the zone as an offset, such as +01:00."
        )
    return local.astimezone(UTC)


def _zone(name: str) -> tzinfo:
    if offset := re.fullmatch(r"(?:UTC|GMT)?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?", name.strip()):
        sign, hours, minutes = offset.groups()
        return timezone(int(f"{sign}1") * timedelta(hours=int(hours), minutes=int(minutes or 0)))
    try:
        return ZoneInfo(name.strip())
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"“{name}” is not a time zone. Write Europe/Paris or +01:00.") from None


def _shown(moment: datetime) -> str:
    return f"{moment:%Y-%m-%d %H:%M:%S %Z}".strip()


def _check_video(plays: list[Span], end_s: float) -> None:
    if not plays or any(play.start_s < end_s and play.end_s > 0 for play in plays):
        return
    if plays[0].start_s >= end_s:
        raise InputError(
            f"The video starts at {plays[0].start_s:g} s, beyond the recording's end "
            f"at {end_s:g} s. Check the video's start."
        )
    raise InputError("The video ends before the recording starts. Check the video's start.")


def _check_calibration(name: str, span: Span, plays: list[Span], end_s: float) -> None:
    subject = f"The {name} calibration span, {span.start_s:g} to {span.end_s:g} s,"
    if not span.end_s > span.start_s:
        raise InputError(f"{subject} must end after it starts.")
    if span.start_s < -SLACK_S or span.end_s > end_s + END_SLACK_S:
        raise InputError(f"{subject} lies outside the recording, which lasts {end_s:g} s.")
    if any(_overlap(span, play) for play in plays):
        raise InputError(f"{subject} overlaps the video. Calibrate before or after it.")


def _overlap(first: Span, second: Span) -> bool:
    return min(first.end_s, second.end_s) - max(first.start_s, second.start_s) > SLACK_S


def _resumes(first: Channel, second: Channel) -> bool:
    alike = (first.kind, first.unit) == (second.kind, second.unit)
    apart = min(first.end_s, second.end_s) - max(first.start_s, second.start_s) < END_SLACK_S
    return alike and apart and abs(first.rate_hz / second.rate_hz - 1) < 0.01


def _join(first: Channel, second: Channel) -> Channel:
    start_s = min(first.start_s, second.start_s)
    length = round((max(first.end_s, second.end_s) - start_s) * first.rate_hz)
    limits.check_shape(1, length, first.rate_hz)
    samples = np.full(length, np.nan, np.float32)
    times_s = start_s + np.arange(length) / first.rate_hz
    for part in (second, first):
        nearest = np.rint((times_s - part.start_s) * part.rate_hz).astype(np.int64)
        inside = (nearest >= 0) & (nearest < len(part.samples))
        samples[inside] = part.samples[nearest[inside]]
    return replace(first, samples=samples, start_s=start_s)
