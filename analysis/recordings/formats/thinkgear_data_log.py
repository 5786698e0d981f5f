"""The ThinkGear driver's data log: `time: [code] value, ...`, a line for each decoded value."""

import re

import numpy as np

from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.text.scan import find_where, integers_after, load_ascii, unix_times_before
from analysis.recordings.thinkgear.seconds import Stream, to_recording

LINE = re.compile(r'[\s"]*\d+[.,](\d{1,9})(:\s{0,4}\[[0-9a-f]{2})\]\s*-?\d', re.IGNORECASE)


def matches(source: Source) -> bool:
    return len(_log_lines(source)) > 1


def read(source: Source, options: ReadOptions) -> Recording:
    text, first = load_ascii(source), _log_lines(source)[0]
    brackets = find_where(text, lambda block: block == ord("]"))
    codes = text[brackets - 2].astype(np.uint16) << 8 | text[brackets - 1]
    raw_at, poor_at, powers_at = (
        brackets[codes == int.from_bytes(code)] for code in (b"80", b"02", b"83")
    )
    raw = integers_after(text, raw_at + 1)
    raw_at, raw = raw_at[np.abs(raw) < 2**15], raw[np.abs(raw) < 2**15]
    stream = Stream(
        raw.astype(np.int16),
        ticks=np.searchsorted(raw_at, powers_at),
        reports=np.searchsorted(raw_at, poor_at),
        poor_signal=np.nan_to_num(integers_after(text, poor_at + 1)).astype(np.int64),
        stamps_s=unix_times_before(text, raw_at - len(first[2]), len(first[1])),
    )
    return to_recording("ThinkGear data log", stream)


def _log_lines(source: Source) -> list[re.Match[str]]:
    return [found for line in source.lines[:30] if (found := LINE.match(line))]
