"""Moments as chapters for a player, and they or the team's comments as an editor's markers."""

import re
from collections.abc import Iterable
from xml.etree import ElementTree

from analysis.audience.captions import Cue, write_vtt
from analysis.audience.marker_words import Marker, moment_marker
from analysis.audience.moments import Moment
from analysis.audience.phrases import one_line
from analysis.audience.timecode import Timecode

# As Premiere writes them. A marker with no colour is green.
PREMIERE_COLOURS = {"Red": 4281740498, "Blue": 4294741314}


def chapters_vtt(moments: Iterable[Moment], *, simulated: bool = False) -> str:
    """A WebVTT chapter track."""
    return write_vtt(Cue(m.start_s, m.end_s, moment_marker(m, simulated).name) for m in moments)


def markers_edl(
    moments: Iterable[Moment],
    *,
    title: str,
    fps: float,
    start_hour: int = 1,
    simulated: bool = False,
    start: str = "",
    comments: Iterable[Marker] = (),
) -> str:
    """A CMX 3600 list for DaVinci Resolve's Timeline Markers from EDL.

    `fps` and the timecode `start` must be the timeline's. Without `start`, it begins at
    `start_hour` in non-drop timecode, as a new one does in Resolve.
    """
    timecode = Timecode.of(fps, start)
    zero = timecode.parse(start or f"{start_hour:02}:00:00:00")
    counting = "DROP FRAME" if timecode.drops else "NON-DROP FRAME"
    lines, first = [f"TITLE: {one_line(title, 70)}", f"FCM: {counting}", ""], -1
    markers = [*comments, *(moment_marker(each, simulated) for each in moments)]
    for number, marker in enumerate(sorted(markers, key=lambda each: each.start_s), 1):
        first = max(timecode.frames(marker.start_s), first + 1)  # A frame holds one marker.
        span = " ".join(timecode.name(zero + first + step) for step in (0, 1))
        length = max(timecode.frames(marker.end_s or 0) - first, 1)
        tags = f"|C:ResolveColor{marker.colour} |M:{_edl_text(marker.name)} |D:{length}"
        # A line that starts with a digit would be read as the next event.
        note = re.sub(r"^(?=\d)", "Here, ", _edl_text(marker.note))
        lines += [f"{number:03}  001      V     C        {span} {span}  ", f"{note} {tags}", ""]
    return "\r\n".join(lines) + "\r\n"


def markers_xml(
    moments: Iterable[Moment],
    *,
    title: str,
    fps: float,
    duration_s: float,
    simulated: bool = False,
    start: str = "",
    comments: Iterable[Marker] = (),
) -> str:
    """Final Cut Pro 7 XML, which Premiere Pro imports: an empty sequence with the markers."""
    timecode = Timecode.of(fps, start)
    zero = timecode.parse(start) if start else 0
    rate = {"timebase": timecode.base, "ntsc": str(timecode.is_ntsc).upper()}
    root = ElementTree.Element("xmeml", version="4")
    fields = {
        "name": one_line(title, 200),
        "duration": timecode.frames(duration_s),
        "rate": rate,
        "timecode": {
            "rate": rate,
            "string": timecode.name(zero),
            "frame": zero,
            "displayformat": "DF" if timecode.drops else "NDF",
        },
        "media": {"video": {"format": {"samplecharacteristics": {"rate": rate}}, "track": {}}},
    }
    sequence = _add(root, "sequence", fields)
    for moment in moments:
        _add(sequence, "marker", _xml_fields(moment_marker(moment, simulated), timecode))
    for marker in comments:
        element = _add(sequence, "marker", _xml_fields(marker, timecode))
        if marker.colour in PREMIERE_COLOURS:
            _add(element, "pproColor", PREMIERE_COLOURS[marker.colour])
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE xmeml>\n{body}\n'


def _edl_text(text: str) -> str:
    """A line break would end the marker, and a bar would start one of its tags."""
    return " ".join(text.splitlines()).replace("|", "/")


def _xml_fields(marker: Marker, timecode: Timecode) -> dict[str, object]:
    """A marker on one point in time has -1 as its `out`."""
    out = -1 if marker.end_s is None else timecode.frames(marker.end_s)
    frames = {"in": timecode.frames(marker.start_s), "out": out}
    return {"name": marker.name, "comment": marker.note, **frames}


def _add(parent: ElementTree.Element, tag: str, content: object) -> ElementTree.Element:
    element = ElementTree.SubElement(parent, tag)
    if isinstance(content, dict):
        for child, value in content.items():
            _add(element, child, value)
    else:
        element.text = str(content)
    return element
