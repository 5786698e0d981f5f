"""How alike two cuts' pictures are, step by step."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats, Ints

# An edit shifts the frames by any part of a step, so each step has several pictures.
PER_STEP = 4
SIZE = (128, 72)
SKETCH = (64, 36)
# Distances are 1 minus the correlation of two sketches.
NOISE, FARTHEST = 0.012, 0.2
STILL = 0.004
FLAT_GREYS, BAR_GREY = 0.5, 24
SAME_COLOUR = 20


@dataclass(frozen=True, eq=False)
class Pictures:
    """`greys` has shape (n, height, width), and `colours` (n, 3): Y, U and V at their middles."""

    greys: NDArray[np.uint8]
    colours: NDArray[np.uint8]


def sketch(pictures: Pictures) -> Floats:
    """Unit vectors of fine detail, which outlast a change of size, brightness or codec.

    A plain picture has only its colour to go by, and a black one gives zeros.
    """
    from PIL import Image
    from scipy.ndimage import gaussian_filter

    small = [Image.fromarray(e).resize(SKETCH, Image.Resampling.BILINEAR) for e in pictures.greys]
    greys = np.array(small, dtype=np.float32)
    detail = gaussian_filter(greys, (0, 0.6, 0.6)) - gaussian_filter(greys, (0, 2, 2))
    rows = detail[:, 1:-1, 1:-1].reshape(len(greys), -1)
    plain = np.sqrt(np.mean(rows**2, axis=1)) < FLAT_GREYS
    rows[plain] = _colour_pattern(pictures.colours[plain], rows.shape[1])
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-6)


def _colour_pattern(colours: NDArray[np.uint8], length: int) -> Floats:
    """Random Fourier features, which correlate as far as their colours are near."""
    rng = np.random.default_rng(0)
    waves, phases = rng.normal(0, 1 / SAME_COLOUR, (3, length)), rng.uniform(0, 2 * np.pi, length)
    return np.cos(colours @ waves + phases) * (colours[:, :1] >= BAR_GREY)


def without_bars(pictures: Pictures) -> Pictures:
    """Without the black bars that fit a picture into another shape."""
    lit = pictures.greys.max(axis=0)
    top, left = (_bar(np.median(lit, axis=axis)) for axis in (1, 0))
    height, width = lit.shape
    return replace(pictures, greys=pictures.greys[:, top : height - top, left : width - left])


def _bar(greys: Floats) -> int:
    dark = (greys < BAR_GREY) & (greys[::-1] < BAR_GREY)
    return 0 if dark.all() else int(dark.argmin())


def likeness(old: Floats, new: Floats) -> Floats:
    """Shape (new steps, old steps), from −1 to 1. Above 0, the two show the same picture.

    Slides of one template, or one presenter, are alike anyway. So two pictures must be much nearer
    to each other than either is to the other pictures of its own cut.
    """
    middles = new[PER_STEP // 2 :: PER_STEP]
    distance = np.full((len(middles), len(old) // PER_STEP), 1, dtype=np.float32)
    for phase in range(PER_STEP):
        np.minimum(distance, 1 - middles @ old[phase::PER_STEP].T, out=distance)
    usual = np.minimum.outer(
        _usual_distance(middles), _usual_distance(old[PER_STEP // 2 :: PER_STEP])
    )
    return np.clip(1 - distance / np.clip(usual / 2, NOISE, FARTHEST), -1, 1)


def _usual_distance(sketches: Floats) -> Floats:
    """From each picture to those that resemble it most, without being it."""
    found = np.zeros(len(sketches), dtype=np.float32)
    for step, row in enumerate(1 - sketches @ sketches.T):
        row[max(0, step - 2) : step + 3] = 0
        if len(others := row[row > NOISE]):
            found[step] = np.quantile(others, 0.05)
    return found


def stills(sketches: Floats) -> Ints:
    """A number for each step, which stays the same while the picture does."""
    middles = sketches[PER_STEP // 2 :: PER_STEP]
    numbers, first = np.zeros(len(middles), dtype=int), 0
    for step in range(1, len(middles)):
        first = first if 1 - middles[first] @ middles[step] < STILL else step
        numbers[step] = first
    return numbers
