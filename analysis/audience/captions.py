"""SubRip (SRT) and WebVTT captions, as plain text with times.

One reader takes both, because users rename one to the other and editors bend either.
"""

import html
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from analysis.errors import InputError
from analysis.tables import decode_text

MAX_CAPTION_BYTES = 5_000_000

_TIME = r"(?:(\d{1,4}):)?([0-5]?\d):([0-5]?\d)(?:[.,](\d{1,6}))?"
_TIMING = re.compile(rf"{_TIME}\s*--?>\s*{_TIME}(?:\s.*)?")
_MEANT_AS_TIMING = re.compile(r"-?\d+:\S*\s*--?>|\S*\s*-->\s*\d+:")
_NOT_A_CUE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)(\s|$)")
_MARKUP = re.compile(
    r"</?(?:[biusc]|v|lang|ruby|rt|font|span)(?:[.\s][^<>]*)?>|<\d[\d:.]*>|\{\\[^{}]*\}"
    r"|\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b]",
    re.I,
)

Line = tuple[int, str]


@dataclass(frozen=True)
class Cue:
    start_s: float
    end_s: float
    text: str


def read_captions(data: bytes, name: str) -> list[Cue]:
    """The cues of the file called `name`, in time order and without markup."""
    if len(data) > MAX_CAPTION_BYTES:
        raise InputError(f"{name}: at over {MAX_CAPTION_BYTES // 10**6} MB, this is not captions.")
    try:
        text = decode_text(data, name)
    except InputError as error:  # Its advice is for tables.
        raise InputError(f"{name} is not a text file. Upload an SRT or WebVTT file.") from error
    is_webvtt = text.lstrip().startswith("WEBVTT")
    cues = []
    for (number, timing), body in _timed_lines(text):
        start_s, end_s = _times_s(timing, f"{name}, line {number}")
        if words := _plain(body, is_webvtt):
            cues.append(Cue(start_s, end_s, words))
    if not cues:
        raise InputError(f"{name}: no captions were found. Upload an SRT or WebVTT file.")
    return sorted(cues, key=lambda cue: cue.start_s)


def cues_between(cues: Iterable[Cue], start_s: float, end_s: float) -> list[Cue]:
    """The cues spoken, wholly or partly, in a span."""
    return [cue for cue in cues if cue.start_s < end_s and cue.end_s > start_s]


def write_vtt(cues: Iterable[Cue]) -> str:
    blocks = [
        f"{number}\n{_stamp(cue.start_s)} --> {_stamp(cue.end_s)}\n{html.escape(cue.text, False)}"
        for number, cue in enumerate(cues, 1)
    ]
    return "\n\n".join(["WEBVTT", *blocks]) + "\n\n"


def _stamp(time_s: float) -> str:
    minutes, milliseconds = divmod(round(time_s * 1000), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds / 1000:06.3f}"


def _timed_lines(text: str) -> Iterator[tuple[Line, list[str]]]:
    """Each timing line, with the lines up to the next cue's number or timing."""
    lines = [line.strip().lstrip("\ufeff") for line in re.split(r"\r*\n|\r", text)]
    timings = [index for index, line in enumerate(lines) if _MEANT_AS_TIMING.match(line)]
    for index, following in zip(timings, [*timings[1:], len(lines)], strict=False):
        body = lines[index + 1 : following]
        if following < len(lines):
            body = _without_identifier(body)
        yield (index + 1, lines[index]), body


def _without_identifier(body: list[str]) -> list[str]:
    if body and (body[-1].isdigit() or body[-2:-1] == [""]):
        return body[:-1]
    filled = [line for line in body if line]
    # In a double-spaced file a blank line stands between the next cue's number and its timing.
    if len(filled) > 1 and filled[-1].isdigit() and body[0] == "":
        return filled[:-1]
    return body


def _times_s(timing: str, place: str) -> tuple[float, float]:
    match = _TIMING.fullmatch(timing)
    if not match:
        raise InputError(
            f"{place}: cannot read the times in '{timing[:60]}'. "
            "Write them like 00:01:02,500 --> 00:01:04,000."
        )
    start_s, end_s = (
        3600 * int(hours or 0) + 60 * int(minutes) + float(f"{seconds}.{fraction or 0}")
        for hours, minutes, seconds, fraction in (match.groups()[:4], match.groups()[4:])
    )
    if end_s < start_s:
        raise InputError(f"{place}: this caption ends before it starts.")
    return start_s, end_s


def _plain(body: list[str], is_webvtt: bool) -> str:
    first, *later = "\n".join(body).split("\n\n")
    spoken = [
        first,
        *(block for block in later if not (is_webvtt and _NOT_A_CUE.match(block.strip()))),
    ]
    text = _MARKUP.sub("", re.sub(r"<br\s*/?>", " ", " ".join(spoken)))
    return " ".join(html.unescape(text).split())
