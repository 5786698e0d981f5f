"""The ThinkGear driver's stream log: each line is an arrival time and some bytes in hex."""

import re

import numpy as np

from analysis.arrays import Bools, Ints
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.text.scan import find_where, load_ascii, unix_times_before
from analysis.recordings.thinkgear.packets import Decoder
from analysis.recordings.thinkgear.seconds import stream_of, to_recording

LINE = re.compile(r"\s*(?:\d+[.,](\d{1,9}):)?(?:\s*\b[0-9a-f]{2}\b)+\s*", re.IGNORECASE)
NIBBLES = np.zeros(256, np.uint8)
NIBBLES[list(b"0123456789abcdefABCDEF")] = [*range(16), *range(10, 16)]


def matches(source: Source) -> bool:
    lines = _hex_lines(source)
    return bool(re.search(r"aa\s+aa\s", " ".join(line[0].split(":")[-1] for line in lines).lower()))


def read(source: Source, options: ReadOptions) -> Recording:
    text = load_ascii(source)
    pairs = find_where(text, _is_before_pair, reach=3) + 1
    packets = Decoder().feed((NIBBLES[text[pairs]] << 4 | NIBBLES[text[1:][pairs]]).tobytes())
    stamps_s = None
    if decimals := _hex_lines(source)[0][1]:
        colons = find_where(text, lambda block: block == ord(":"))
        lines = np.searchsorted(colons, pairs[packets.offsets]) - 1
        stamps_s = unix_times_before(text, colons, len(decimals))[np.maximum(lines, 0)]
    return to_recording("ThinkGear stream log", stream_of(packets, stamps_s))


def _hex_lines(source: Source) -> list[re.Match[str]]:
    return [found for line in source.lines[:60] if (found := LINE.fullmatch(line))]


def _is_before_pair(block: Ints) -> Bools:
    """Whether a word of two characters comes next."""
    space = block <= ord(" ")
    return (space[:-3] & space[3:]) > (space[1:-2] | space[2:-1])
