"""The shapes that a drift can take: a line, a gentle bend and a settling, plain or squashed."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.arrays import Floats

SETTLING_S = np.geomspace(3, 150, 18)
# The most, in log-odds, of a squashed drift's offset, line, bend and settling. What is steeper
# than these allow is a step.
STEEPEST = np.array([12.0, 12.0, 4.0, 12.0])
# How far apart the limits are that scores flatten against. A small, steep S is a step too.
LIMITS_APART = (0.45, 1.5)
N_TRIED = 1024


@dataclass(frozen=True, eq=False)
class Shape:
    """`at` gives the drift at any times, up to a constant. `misfit` is a sum of squares."""

    at: Callable[[Floats], Floats]
    misfit: float
    n_parameters: int
    settling_s: float | None = None


def plain_shapes(curve: Floats, times_s: Floats, leftover: Floats) -> list[Shape]:
    """The best drift of each family, from none at all to the fullest, by least squares.

    `x @ leftover` is what remains of a curve `x` for the drift to explain, in units of the noise.
    """

    def terms(at_s: Floats) -> Floats:
        along = 2 * at_s / times_s[-1] - 1
        return np.vstack([along, along**2, np.exp(-at_s / SETTLING_S[:, None])])

    target, columns = curve @ leftover, terms(times_s) @ leftover
    gram, pulls = columns @ columns.T + 1e-6 * np.eye(len(columns)), columns @ target

    def best(choices: list[list[int]]) -> Shape:
        rows = np.array(choices)
        sizes = np.linalg.solve(gram[rows[:, :, None], rows[:, None]], pulls[rows, None])[..., 0]
        gains = (sizes * pulls[rows]).sum(axis=1)
        used, size = rows[gains.argmax()], sizes[gains.argmax()]
        settling_s = float(SETTLING_S[used[-1] - 2]) if used[-1] >= 2 else None
        misfit = float(target @ target - gains.max())
        return Shape(
            lambda at_s: size @ terms(at_s)[used], misfit, len(used) + bool(settling_s), settling_s
        )

    paces = range(2, len(columns))
    return [
        Shape(np.zeros_like, float(target @ target), 0),
        *(best([trend]) for trend in ([0], [0, 1])),
        *(best([[*trend, pace] for pace in paces]) for trend in ([], [0], [0, 1])),
    ]


def squashed_shapes(curve: Floats, times_s: Floats, leftover: Floats) -> list[Shape]:
    """The same through a logistic curve, without a settling and with one."""
    return [_squashed(curve @ leftover, times_s, leftover, settles) for settles in (False, True)]


def _squashed(target: Floats, times_s: Floats, leftover: Floats, settles: bool) -> Shape:
    """A coarse search, because the fit has local minima, and then a polish."""
    from scipy.optimize import least_squares

    def fitted(knobs: Floats) -> tuple[Floats, Floats]:
        columns = _squash(knobs, times_s, times_s[-1]) @ leftover
        free = columns @ target / ((columns**2).sum(axis=-1) + 1e-9)
        sizes = np.copysign(np.clip(abs(free), *LIMITS_APART), free)
        return sizes, target - sizes[..., None] * columns

    def slopes(knobs: Floats) -> Floats:
        misses = fitted(knobs + 1e-6 * np.eye(len(knobs) + 1, len(knobs), -1))[1]
        return (misses[1:] - misses[0]).T / 1e-6

    tried = _tried(5 if settles else 3)
    start = tried[(fitted(tried)[1] ** 2).sum(axis=1).argmin()]
    found = least_squares(lambda x: fitted(x)[1], start, slopes, (-1, 1), ftol=1e-3, max_nfev=20)
    size = fitted(found.x)[0]
    return Shape(
        at=lambda at_s: size * _squash(found.x, at_s, times_s[-1]),
        misfit=2 * found.cost,
        n_parameters=3 + settles,  # Fewer than its knobs, which are bounded and overlap.
        settling_s=float(_settling_s(found.x[4])) if settles else None,
    )


def _squash(knobs: Floats, times_s: Floats, duration_s: float) -> Floats:
    """`knobs`, of shape (..., 3 or 5) and within ±1, set offset, line, bend, settling and pace."""
    along = 2 * times_s / duration_s - 1
    odds = (knobs[..., :3] * STEEPEST[:3]) @ np.array([along**0, along, along**2])
    if knobs.shape[-1] > 3:
        odds += STEEPEST[3] * knobs[..., 3:4] * np.exp(-times_s / _settling_s(knobs[..., 4:]))
    return np.tanh(odds / 2) / 2


def _settling_s(knob: Floats) -> Floats:
    return SETTLING_S[0] * (SETTLING_S[-1] / SETTLING_S[0]) ** ((knob + 1) / 2)


@lru_cache
def _tried(n_knobs: int) -> Floats:
    knobs = np.random.default_rng(0).uniform(-1, 1, (N_TRIED // (6 - n_knobs), n_knobs))
    knobs[:, :4] *= abs(knobs[:, :4])  # Gentle drifts are the common ones.
    return knobs
