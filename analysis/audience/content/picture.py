"""How much of the picture changes in each second, beyond noise and compression."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from analysis.arrays import Bools, Floats, Ints

WIDTH, HEIGHT, RATE_HZ = 160, 90, 5
CELL = 5
ROWS, COLUMNS = HEIGHT // CELL, WIDTH // CELL
# In levels of 255. A pixel's limit rises with the noise, which a cell's mean averages away.
PIXEL_LIMITS, NOISE_TIMES, CELL_LIMIT = (20, 60), 8, 12
BLOCK_S, BUSY_S, BUSY_BLOCKS = 10, 4, 0.85
INSET_MARGIN, LARGEST_INSET = 2, 0.25


def picture_changes(frames: Iterable[Ints]) -> tuple[Floats, Floats]:
    """`Measured.change` and `.main_change`, from (3, HEIGHT, WIDTH) colour frames at `RATE_HZ`."""
    cells, seconds = _changed_cells(frames), []
    while second := list(islice(cells, RATE_HZ)):
        seconds.append(max(second, key=np.count_nonzero))
    changed = np.array(seconds, dtype=bool).reshape(-1, ROWS, COLUMNS)
    return changed.mean(axis=(1, 2)), (changed & ~_inset(changed)).mean(axis=(1, 2))


def _changed_cells(frames: Iterable[Ints]) -> Iterator[Bools]:
    """A cell is set against how it looked when it last changed, so that slow motion adds up."""
    before = None
    for each in frames:
        frame = each.astype(np.int16)
        before = frame if before is None else before
        difference = frame - before
        size = np.abs(difference)
        limit = np.clip(NOISE_TIMES * np.median(size[:, ::7, ::7]), *PIXEL_LIMITS)
        changed = _by_cell((size.max(axis=0) > limit).astype(np.int16)) >= 2
        changed |= np.abs(_by_cell(difference)).max(axis=0) > CELL_LIMIT * CELL**2
        if changed.any():
            before = np.where(changed.repeat(CELL, axis=0).repeat(CELL, axis=1), frame, before)
        yield changed


def _by_cell(pixels: Ints) -> Ints:
    rows = np.add.reduce([pixels[..., offset::CELL, :] for offset in range(CELL)])
    sums: Ints = np.add.reduce([rows[..., offset::CELL] for offset in range(CELL)])
    return sums


def _inset(changed: Bools) -> Bools:
    """The area that never rests, if it is small."""
    from scipy.ndimage import maximum_filter

    if len(changed) < BLOCK_S:
        return np.zeros((ROWS, COLUMNS), dtype=bool)
    blocks = changed[: len(changed) // BLOCK_S * BLOCK_S].reshape(-1, BLOCK_S, ROWS, COLUMNS)
    restless = (blocks.sum(axis=1) >= BUSY_S).mean(axis=0) >= BUSY_BLOCKS
    area: Bools = maximum_filter(restless, size=2 * INSET_MARGIN + 1)
    return area if area.mean() <= LARGEST_INSET else np.zeros_like(area)
