"""Cheap operations on samples that quality checks, cleaning and the detectors share."""

import numpy as np

from analysis.arrays import Bools, Floats, Ints

SLOW_RATE_HZ = 64.0
DRIFT_HZ = 0.5
ABSURD = 1e14


def runs(mask: Bools) -> tuple[Ints, Ints]:
    """The first index of each run of true values, and the index after its last."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return edges[::2], edges[1::2]


def is_received(samples: Floats) -> Bools:
    """False for a lost sample, and for one so large that it must be a corrupt number."""
    return (samples < ABSURD) & (samples > -ABSURD)


def bridge_gaps(samples: Floats) -> Floats:
    """The samples with a straight line across each gap; zeros if nothing was received.

    Returns its argument, not a copy, when there is no gap.
    """
    received = is_received(samples)
    if received.all():
        return samples
    if not received.any():
        return np.zeros(len(samples))
    lost = np.flatnonzero(~received)
    beside = np.flatnonzero(received & ~(np.roll(received, 1) & np.roll(received, -1)))
    bridged = samples.copy()
    bridged[lost] = np.interp(lost, beside, samples[beside])
    return bridged


def middle(values: Floats) -> float:
    """The upper median, which costs a fraction of `np.median` on short arrays."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def robust_sd(values: Floats) -> float:
    """The standard deviation of values centred on zero, unmoved by rare large ones."""
    sizes = np.abs(values[:: 1 + len(values) // 4096])
    sizes = sizes[sizes > 0]
    return 1.4826 * middle(sizes) if sizes.size else 0.0


def thinning(rate_hz: float) -> int:
    """How many samples to average into one, for a rate at which only slow waves remain."""
    return max(1, round(rate_hz / SLOW_RATE_HZ))


def thin(samples: Floats, factor: int) -> Floats:
    """A triangular mean around every `factor`-th sample, the first and last included.

    A plain block mean would let strong mains hum fold down among the slow waves.
    """
    if factor == 1:
        return samples.astype(float)
    n_whole = len(samples) // factor
    rest = samples[n_whole * factor :]
    tail = np.append(rest, np.repeat(samples[-1], factor - len(rest)))
    rising = np.arange(factor) / factor**2
    weights = np.column_stack([1 / factor - rising, rising]).astype(
        np.result_type(samples, np.float32)
    )
    sums = np.vstack([samples[: n_whole * factor].reshape(-1, factor) @ weights, tail @ weights])
    after = np.append(sums[:, 0], samples[-1] * weights[:, 0].sum())
    before = np.append(samples[0] * rising.sum(), sums[:, 1])
    return np.add(before, after, dtype=float)


def stretch(slow: Floats, factor: int, n_samples: int) -> Floats:
    """The reverse of `thin`: a new array of `n_samples` on a cubic curve through `slow`."""
    if factor == 1:
        return slow.copy()
    powers = (np.arange(factor) / factor) ** np.arange(4)[:, None]
    catmull_rom = np.array([[0, -1, 2, -1], [2, 0, -5, 3], [0, 1, 4, -3], [0, 0, -1, 1]]) / 2
    padded = np.concatenate([slow[:1], slow, slow[-1:]])
    neighbours = np.column_stack([padded[i : len(padded) - 3 + i] for i in range(4)])
    return (neighbours @ (catmull_rom @ powers).astype(slow.dtype)).ravel()[:n_samples]


def moving_mean(values: Floats, width: float) -> Floats:
    """A centred mean over the odd number of samples nearest to `width`."""
    from scipy.ndimage import uniform_filter1d

    return uniform_filter1d(values, 2 * int(width / 2) + 1, mode="reflect")


def drift(slow: Floats, rate_hz: float) -> Floats:
    """The offset and the waves below about `DRIFT_HZ`, with no delay."""
    if len(slow) < 3:
        return np.full(len(slow), slow.mean())
    # Raw amplifiers settle by millivolts a second: carry the slope past both ends.
    n_pad = max(2, min(len(slow), round(3 * rate_hz)))
    padded = np.concatenate([_lead_in(slow, n_pad), slow, _lead_in(slow[::-1], n_pad)[::-1]])
    for _ in range(3):
        padded = moving_mean(padded, 0.5 * rate_hz / DRIFT_HZ)
    return padded[n_pad:-n_pad]


def _lead_in(values: Floats, n_pad: int) -> Floats:
    """`n_pad` values to go before the first, on the line that the opening ones follow."""
    half = max(1, n_pad // 4)
    first, second = middle(values[:half]), middle(values[half : 2 * half])
    return first + (second - first) / half * (np.arange(-n_pad, 0) - (half - 1) / 2)
