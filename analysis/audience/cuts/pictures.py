"""How alike two cuts' pictures are, step by step."""

import numpy as np
from numpy.typing import NDArray

from analysis.arrays import Floats, Ints

Pictures = NDArray[np.uint8]

# An edit shifts the frames by any part of a step, so each step has several pictures.
PER_STEP = 4
SIZE = (128, 72)
SKETCH = (64, 36)
# Distances are 1 minus the correlation of two sketches.
NOISE, FARTHEST = 0.012, 0.2
STILL = 0.004
FLAT_GREYS, BAR_GREY = 0.5, 24


def sketch(pictures: Pictures) -> Floats:
    """Unit vectors of fine detail, which outlast a change of size, brightness or codec.

    `pictures` is grey, of shape (n, height, width). A blank picture gives zeros.
    """
    from PIL import Image
    from scipy.ndimage import gaussian_filter

    small = [Image.fromarray(each).resize(SKETCH, Image.Resampling.BILINEAR) for each in pictures]
    greys = np.array(small, dtype=np.float32)
    detail = gaussian_filter(greys, (0, 0.6, 0.6)) - gaussian_filter(greys, (0, 2, 2))
    rows = detail[:, 1:-1, 1:-1].reshape(len(greys), -1)
    sizes = np.linalg.norm(rows, axis=1, keepdims=True)
    return rows / np.where(sizes > FLAT_GREYS * np.sqrt(rows.shape[1]), sizes, np.inf)


def without_bars(pictures: Pictures) -> Pictures:
    """Without the black bars that fit a picture into another shape."""
    lit = pictures.max(axis=0)
    top, left = (_bar(np.median(lit, axis=axis)) for axis in (1, 0))
    return pictures[:, top : lit.shape[0] - top, left : lit.shape[1] - left]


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
