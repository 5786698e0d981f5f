"""Numbers from logs that are not tables, found with array operations to keep long logs quick."""

import io
from collections.abc import Callable

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from analysis.arrays import Bools, Floats, Ints
from analysis.recordings.source import Source

MARGIN = 32
BLOCK = 1 << 18  # small enough to stay in the processor's cache
ZERO, LOWER_CASE = ord("0"), 0x20


def load_ascii(source: Source) -> Ints:
    """The file's characters as bytes, between margins of spaces so that looking around is safe."""
    wide = source.encoding if (source.encoding or "").startswith(("utf-16", "utf-32")) else None
    narrowed = (
        source.path.read_bytes().decode(wide, "replace").encode("ascii", "replace")
        if wide
        else None
    )
    text = np.full((len(narrowed) if narrowed else source.size) + 2 * MARGIN, ord(" "), np.uint8)
    with io.BytesIO(narrowed) if narrowed else source.path.open("rb") as file:
        file.readinto(text.data[MARGIN:-MARGIN])
    return text


def find_where(text: Ints, test: Callable[[Ints], Bools], reach: int = 0) -> Ints:
    """Where `test` holds. It is given a block at a time, with `reach` more characters after it."""
    blocks = range(0, len(text) - reach, BLOCK)
    return np.concatenate(
        [np.flatnonzero(test(text[at : at + BLOCK + reach])) + at for at in blocks]
    )


def find_word(text: Ints, word: str) -> Ints:
    """Where each occurrence of a lower-case word ends, in whatever case it is written."""
    found = find_where(text, lambda block: block | LOWER_CASE == ord(word[0]))
    for offset, letter in enumerate(word[1:].encode(), 1):
        found = found[text[found + offset] | LOWER_CASE == letter]
    return found + len(word)


def integers_after(text: Ints, starts: Ints) -> Floats:
    """The whole number that comes soon after each start; NaN where there is none."""
    return np.concatenate([_integers(text, block) for block in _blocks(starts)])


def unix_times_before(text: Ints, ends: Ints, n_decimals: int) -> Floats:
    """The ten-digit time, with `n_decimals`, that stops at each end; NaN where there is none."""
    return np.concatenate([_unix_times(text, block, n_decimals) for block in _blocks(ends)])


def _blocks(positions: Ints) -> list[Ints]:
    return np.array_split(positions, 1 + len(positions) * 16 // BLOCK)


def _integers(text: Ints, starts: Ints) -> Floats:
    values = np.zeros(len(starts), np.int32)
    begun, ended, negative = np.zeros((3, len(starts)), bool)
    for column in np.ascontiguousarray(sliding_window_view(text, 12)[starts].T):
        digit = column - np.uint8(ZERO)
        counts = (digit < 10) & ~ended
        negative |= (column == ord("-")) & ~begun
        ended |= begun & ~counts
        begun |= counts
        values = values * (1 + 9 * counts.view(np.int8)) + digit * counts
        if ended.all():
            break
    return np.where(ended, np.where(negative, -values, values), np.nan)


def _unix_times(text: Ints, ends: Ints, n_decimals: int) -> Floats:
    width = 11 + n_decimals
    columns = np.ascontiguousarray(sliding_window_view(text, width)[ends - width].T)
    digits = np.delete(columns, 10, axis=0) - np.uint8(ZERO)
    values = np.zeros(len(ends), np.int64)
    for digit in digits[:16]:
        values *= 10
        values += digit
    return np.where(digits.max(axis=0) < 10, values / 10.0 ** min(n_decimals, 6), np.nan)
