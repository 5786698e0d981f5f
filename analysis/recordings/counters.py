"""Lost samples, by a device's packet counter."""

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.recordings.clock import Clock, fit_clock

LARGEST = 2**32


def counted_clock(counter: Floats, rate_hz: float, stamps_s: Floats | None) -> Clock:
    """Place samples by their counter, and by their stamps where it wrapped or does not count."""
    slots, cycle = slots_from_counter(counter)
    return fit_clock(len(counter), rate_hz, stamps_s=stamps_s, counted=slots, packet=cycle)


def slots_from_counter(counter: Floats) -> tuple[Ints | None, int]:
    """Each sample's number, and the samples in one turn of the counter; None if it is no counter.

    Firmwares differ in the counter's step, its range and the samples that share one value, so all
    three are taken from the values themselves.
    """
    known = np.flatnonzero(np.abs(counter) < LARGEST)
    counts = counter[known].astype(np.int64)
    changes = np.flatnonzero(np.diff(counts)) + 1
    if len(changes) < 2:
        return None, 1
    before, after, rows = counts[changes - 1], counts[changes], known[changes]
    steps, runs = after - before, np.diff(rows, prepend=0)
    step, repeats = int(np.median(steps)), int(np.median(runs))
    if step < 1 or np.mean(steps == step) < 0.5:
        return None, 1
    counting = before[steps == step]  # a damaged value has no neighbour, and must not set the range
    period = int(counting.max() - counting.min()) + 2 * step
    skipped = np.where(steps > 0, steps, steps % period) // step - 1
    skipped[(skipped < 0) | _is_false(before, after, step, period)] = 0
    lost = np.zeros(len(counter), np.int64)
    # A run that is too long holds rows whose own counter was damaged.
    lost[rows] = np.maximum(skipped * repeats - np.maximum(runs - repeats, 0), 0)
    return np.arange(len(counter)) + np.cumsum(lost), period // step * repeats


def _is_false(before: Ints, after: Ints, step: int, period: int) -> Bools:
    """Jumps that lose nothing: to a lone wrong value and back, or from the start of most turns."""
    false = np.zeros(len(before), bool)
    odd = np.flatnonzero(after - before != step)
    lone = odd[:-1][
        (np.diff(odd) == 1) & ((after[odd[1:]] - before[odd[:-1]]) % period == 2 * step)
    ]
    false[lone] = false[lone + 1] = True
    jumps, which, times = np.unique(
        np.column_stack([before[odd], after[odd]]), axis=0, return_inverse=True, return_counts=True
    )
    if np.any(times > 1):
        values, visits = np.unique(before, return_counts=True)
        habit = (times > 1) & (times > 0.7 * visits[np.searchsorted(values, jumps[:, 0])])
        false[odd[habit[which] & (np.minimum(before, after)[odd] == values[0])]] = True
    return false
