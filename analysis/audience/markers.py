"""Moments as chapters for a player and as markers for a video editor."""

from collections.abc import Iterable
from xml.etree import ElementTree

from analysis.audience.captions import Cue, write_vtt
from analysis.audience.evidence import words
from analysis.audience.moments import Moment
from analysis.audience.wording import one_line, points
from analysis.errors import InputError

RESOLVE_COLOURS = {"peak": "Green", "dip": "Red", "reaction": "Purple"}


def chapters_vtt(moments: Iterable[Moment], *, simulated: bool = False) -> str:
    """A WebVTT chapter track."""
    return write_vtt(Cue(each.start_s, each.end_s, _name(each, simulated)) for each in moments)


def markers_edl(
    moments: Iterable[Moment],
    *,
    title: str,
    fps: float,
    start_hour: int = 1,
    simulated: bool = False,
) -> str:
    """A CMX 3600 list for DaVinci Resolve's Timeline Markers from EDL, in non-drop timecode.

    `fps` must be the timeline's. Resolve starts a new timeline at 01:00:00:00, hence `start_hour`.
    """
    base = _timebase(fps)
    lines = [f"TITLE: {one_line(title, 70)}", "FCM: NON-DROP FRAME", ""]
    for number, moment in enumerate(moments, 1):
        first, last = round(moment.start_s * fps), round(moment.end_s * fps)
        frames = (start_hour * 3600 * base + first + step for step in (0, 1))
        span = " ".join(f"{_hours(frame // base)}:{frame % base:02}" for frame in frames)
        colour = RESOLVE_COLOURS[words.tone(moment)]
        tags = f"|C:ResolveColor{colour} |M:{_name(moment, simulated)} |D:{last - first}"
        lines += [f"{number:03}  001      V     C        {span} {span}  "]
        lines += [f"{_comment(moment)} {tags}", ""]
    return "\r\n".join(lines) + "\r\n"


def markers_xml(
    moments: Iterable[Moment], *, title: str, fps: float, duration_s: float, simulated: bool = False
) -> str:
    """Final Cut Pro 7 XML, which Premiere Pro imports: an empty sequence with the markers."""
    base = _timebase(fps)
    # The format knows only whole rates and their NTSC versions, which are slower by 1 in 1001.
    is_ntsc = abs(fps - base / 1.001) < abs(fps - base)
    fps = base / 1.001 if is_ntsc else base
    rate = {"timebase": base, "ntsc": str(is_ntsc).upper()}
    root = ElementTree.Element("xmeml", version="4")
    fields = {
        "name": one_line(title, 200),
        "duration": round(duration_s * fps),
        "rate": rate,
        "timecode": {"rate": rate, "string": "00:00:00:00", "frame": 0, "displayformat": "NDF"},
        "media": {"video": {"format": {"samplecharacteristics": {"rate": rate}}, "track": {}}},
    }
    sequence = _add(root, "sequence", fields)
    for moment in moments:
        frames = {"in": round(moment.start_s * fps), "out": round(moment.end_s * fps)}
        texts = {"name": _name(moment, simulated), "comment": _comment(moment)}
        _add(sequence, "marker", {**texts, **frames})
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE xmeml>\n{body}\n'


def _add(parent: ElementTree.Element, tag: str, content: object) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    if isinstance(content, dict):
        for child, value in content.items():
            _add(element, child, value)
    else:
        element.text = str(content)
    return element


def _timebase(fps: float) -> int:
    if not 1 <= fps <= 240:
        raise InputError(f"The frame rate must be from 1 to 240 frames a second, not {fps:g}.")
    return round(fps)


def _name(moment: Moment, simulated: bool) -> str:
    side = "above" if moment.kind == "peak" else "below"
    level = "the level around it" if moment.on_drift else "average"
    name = f"{moment.kind.capitalize()}: {points(abs(moment.effect))} points {side} {level}"
    name = words.sentence(moment).removesuffix(".") if moment.lane else name
    return f"{name} (simulated)" if simulated else name


def _comment(moment: Moment) -> str:
    borne_out = [words.sentence(moment)] * (not moment.lane and words.is_borne_out(moment))
    return " ".join([*borne_out, words.describe(moment), *moment.warnings])


def _hours(seconds: int) -> str:
    minutes, second = divmod(seconds, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
