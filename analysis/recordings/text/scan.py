"""Numbers from logs that are not tables, found with array operations to keep long logs quick."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Floats, Ints
from analysis.recordings.source import Source

MARGIN = 32
ZERO, LOWER_CASE = ord("0"), 0x20


def load_ascii(source: Source) -> Ints:
    """The file's characters as bytes, between margins of spaces so that looking around is safe."""
    data = source.path.read_bytes()
    if source.encoding and source.encoding.startswith(("utf-16", "utf-32")):
        data = data.decode(source.encoding, errors="replace").encode("ascii", errors="replace")
    return np.frombuffer(b"".join((b" " * MARGIN, data, b" " * MARGIN)), np.uint8)


def find_word(text: Ints, word: str) -> Ints:
    """Where each occurrence of a lower-case word ends, in whatever case it is written."""
    first = ord(word[0])
    found = np.flatnonzero((text == first) | (text == first - LOWER_CASE))
    for offset, letter in enumerate(word[1:].encode(), 1):
        found = found[text[found + offset] | LOWER_CASE == letter]
    return found + len(word)


def integers_after(text: Ints, starts: Ints, within: int = 12) -> Floats:
    """The first whole number after each start; NaN if none ends `within` so many characters."""
    values = np.zeros(len(starts), np.int32)
    begun, ended, negative = np.zeros((3, len(starts)), bool)
    for column in np.ascontiguousarray(sliding_window_view(text, within)[starts].T):
        digit = column - np.uint8(ZERO)
        counts = (digit < 10) & ~ended
        negative |= (column == ord("-")) & ~begun
        ended |= begun & ~counts
        begun |= counts
        values = values * (1 + 9 * counts.view(np.int8)) + digit * counts
        if ended.all():
            break
    return np.where(ended, np.where(negative, -values, values), np.nan)


def unix_times_before(text: Ints, ends: Ints, n_decimals: int) -> Floats:
    """The ten-digit time, with `n_decimals`, that stops at each end; NaN where there is none."""
    width = 11 + n_decimals
    columns = np.ascontiguousarray(sliding_window_view(text, width)[ends - width].T)
    digits = np.delete(columns, 10, axis=0) - np.uint8(ZERO)
    values = np.zeros(len(ends), np.int64)
    for digit in digits[:16]:
        values *= 10
        values += digit
    return np.where(digits.max(axis=0) < 10, values / 10.0 ** min(n_decimals, 6), np.nan)
