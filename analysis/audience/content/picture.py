"""How much of the picture changes in each second, beyond noise and compression."""

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import islice

import numpy as np

from analysis.arrays import Bools, Floats, Ints

WIDTH, HEIGHT, RATE_HZ = 160, 90, 5
CELL = 5
ROWS, COLUMNS = HEIGHT // CELL, WIDTH // CELL
PIXEL_LIMITS, MEAN_LIMITS = (18, 60), (8, 24)  # in levels of 255
NOISE_TIMES, RINGING = 3.5, 0.3
FAINT, WIDESPREAD = 1.8, 0.25
LONE_CELLS, LONE_LIMIT = 8, 10
BLOCK_S, BUSY_S, BUSY_BLOCKS = 10, 4, 0.85
INSET_MARGIN, LARGEST_INSET = 2, 0.25


def picture_changes(frames: Iterable[Ints]) -> tuple[Floats, Floats]:
    """`Measured.change` and `.main_change`, from (3, HEIGHT, WIDTH) YUV frames at `RATE_HZ`."""
    strengths, seconds, plain = _strengths(frames), [], []
    while second := list(islice(strengths, RATE_HZ)):
        seconds.append(max((each > 1 for each in second), key=np.count_nonzero))
        plain.append(np.max(second) > FAINT or seconds[-1].mean() > WIDESPREAD)
    changed = np.array(seconds, dtype=bool).reshape(-1, ROWS, COLUMNS)
    # A faint change between two seconds of rest is noise, or a key frame.
    moved = np.pad(changed.any(axis=(1, 2)), 1)
    changed[~(np.array(plain, dtype=bool) | moved[:-2] | moved[2:])] = False
    return changed.mean(axis=(1, 2)), (changed & ~_inset(changed)).mean(axis=(1, 2))


def _strengths(frames: Iterable[Ints]) -> Iterator[Floats]:
    """A cell is set against how it looked when it last changed, so that slow motion adds up."""
    before = last = None
    for each in frames:
        frame = each.astype(np.int16)
        if before is None or last is None:
            before = last = frame
        strength, last = np.where(_lone_steps(frame, last), np.inf, _strength(frame, before)), frame
        if (changed := strength > 1).any():
            before = np.where(changed.repeat(CELL, axis=0).repeat(CELL, axis=1), frame, before)
        yield strength


def _strength(frame: Ints, before: Ints) -> Floats:
    """Above 1 where a cell differs in fine detail, as text does, or in brightness or colour."""
    difference = frame - before
    means = _by_cell(np.add, difference) / CELL**2
    shift = np.abs(means) / _limits(means, MEAN_LIMITS)[:, None, None]
    # Compression blurs and rings at edges, and a key frame redraws them.
    contrast = _by_cell(np.maximum, before[0]) - _by_cell(np.minimum, before[0])
    limit = np.maximum(_limits(difference[:1, ::3, ::3], PIXEL_LIMITS), RINGING * contrast)
    detail = _by_cell(np.maximum, np.abs(difference[0])) / limit
    strength: Floats = np.maximum(shift.max(axis=0), detail)
    return strength


def _lone_steps(frame: Ints, last: Ints) -> Bools:
    """Such as one new digit, which is faint but has a whole picture at rest around it."""
    step = _by_cell(np.maximum, np.abs(frame[0] - last[0]))
    others = np.partition(step, -LONE_CELLS - 1, axis=None)[-LONE_CELLS - 1]
    lone: Bools = step > max(LONE_LIMIT, NOISE_TIMES * others)
    return lone


def _limits(difference: Floats | Ints, bounds: tuple[int, int]) -> Floats:
    """For each plane. They rise with the noise, but not so far as to hide a moving camera."""
    ordered = np.sort(difference.reshape(len(difference), -1))
    tenth = ordered.shape[1] // 10
    limits: Floats = np.clip(NOISE_TIMES * (ordered[:, -tenth] - ordered[:, tenth]), *bounds)
    return limits


def _by_cell(combine: np.ufunc, pixels: Ints) -> Ints:
    rows = reduce(combine, (pixels[..., offset::CELL, :] for offset in range(CELL)))
    return reduce(combine, (rows[..., offset::CELL] for offset in range(CELL)))


def _inset(changed: Bools) -> Bools:
    """The area that never rests, if it is small."""
    from scipy.ndimage import maximum_filter

    if len(changed) < BLOCK_S:
        return np.zeros((ROWS, COLUMNS), dtype=bool)
    blocks = changed[: len(changed) // BLOCK_S * BLOCK_S].reshape(-1, BLOCK_S, ROWS, COLUMNS)
    restless = (blocks.sum(axis=1) >= BUSY_S).mean(axis=0) >= BUSY_BLOCKS
    area: Bools = maximum_filter(restless, size=2 * INSET_MARGIN + 1)
    return area if area.mean() <= LARGEST_INSET else np.zeros_like(area)
