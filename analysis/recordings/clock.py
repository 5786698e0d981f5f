"""Where each received sample belongs in time.

Consumer devices are stamped on arrival, so a stamp is never early but is often late. The samples
that came soonest trace the device's own clock: a lasting step in their delay is a loss, and a
steady slope is the true rate. Timestamps are then rebuilt from that rate, after Hoffmann, "EEG
Signal Processing and Emotiv's Neuro Headset" (TU Darmstadt, 2010).
"""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.errors import InputError
from analysis.recordings import limits
from analysis.recordings.stamp_repair import repair_stamps

GAP_S = 0.035  # the smallest loss that arrival times can show
COUNTED_GAP_S = 0.25  # with a counter, stamps only need to show what it wrapped over
SETTLE_S = 1.0  # a delayed burst catches up within this time
MEASURE_S = 30.0  # a rate measured on less than this misleads
DRIFT_S = 0.01  # less drift than this over a whole recording is not worth a measured rate
CLOCK_ERROR = 0.015  # a device that seems slower than this is losing samples


@dataclass(frozen=True, eq=False)
class Clock:
    """Received sample `i` is number `slots[i]` of an even grid, whose first lies at `origin_s`."""

    slots: Ints
    rate_hz: float
    nominal_rate_hz: float
    origin_s: float = np.nan
    problems: tuple[str, ...] = ()

    @property
    def length(self) -> int:
        return int(self.slots[-1]) + 1

    @property
    def times_s(self) -> Floats:
        return self.slots / self.rate_hz

    def spread(self, values: Floats) -> Floats:
        """The values on the grid, with NaN where a sample was lost."""
        if self.length == len(values):
            return values
        samples = np.full(self.length, np.nan, np.float32)
        samples[self.slots] = values
        return samples


def fit_clock(
    n_samples: int,
    rate_hz: float,
    *,
    stamps_s: Floats | None = None,
    counted: Ints | None = None,
    packet: int = 1,
) -> Clock:
    """Place samples of a device with the nominal `rate_hz`.

    `counted` are slots according to a counter. `packet` is the number of samples that can only be
    lost together; with a counter, the number after which it wraps.
    """
    if n_samples == 0:
        raise InputError("it holds no samples. Check that the recording was started.")
    limits.check_shape(1, n_samples, rate_hz)
    slots = np.arange(n_samples) if counted is None else counted - counted[0]
    if stamps_s is None or np.count_nonzero(np.isfinite(stamps_s)) < 2:
        return Clock(slots, rate_hz, rate_hz)
    stamps_s, problems = repair_stamps(stamps_s)
    limits.check_shape(1, float(np.ptp(stamps_s)) * rate_hz, rate_hz)
    if stamps_s[-1] <= stamps_s[0]:
        return Clock(slots, rate_hz, rate_hz, float(stamps_s[0]))
    elapsed_s = stamps_s - stamps_s[0]
    if counted is not None:
        slots = _drop_restarts(slots, elapsed_s, rate_hz)
        slots = _follow_arrivals(slots, elapsed_s, rate_hz, packet, COUNTED_GAP_S)
    elif (exact := _exact_slots(elapsed_s, rate_hz)) is not None:
        slots = exact
    else:
        slots = _follow_arrivals(slots, elapsed_s, rate_hz, packet, GAP_S)
    rows = _promptest(slots, elapsed_s, rate_hz)
    true_hz = _true_rate(slots[rows], elapsed_s[rows], rate_hz, elapsed_s[-1])
    if abs(true_hz / rate_hz - 1) > CLOCK_ERROR:
        problems.append(f"Its timestamps give {true_hz:.1f} Hz, not the stated {rate_hz:g} Hz.")
    origin_s = stamps_s[0] + np.median(elapsed_s[rows] - slots[rows] / true_hz)
    # Stamps cut to whole seconds are early by up to one, and by just that at their promptest.
    origin_s += rate_hz > 2 and not np.any(elapsed_s[:5000] % 1)
    return Clock(slots, true_hz, rate_hz, float(origin_s), tuple(problems))


def _exact_slots(elapsed_s: Floats, rate_hz: float) -> Ints | None:
    """Slots by stamps that the device's own clock made; None for arrival times."""
    if np.diff(elapsed_s[:1000]).min() * rate_hz < 0.5:
        return None  # arrival times mostly show themselves at once
    steps = np.diff(elapsed_s)
    steps *= rate_hz
    gaps = np.flatnonzero(steps >= 1.5)
    if steps.min() < 0.5 or len(gaps) > len(steps) / 2:
        return None
    period = (steps.sum() - steps[gaps].sum()) / (len(steps) - len(gaps))
    counts = np.rint(steps[gaps] / period)
    # Stamps that are merely jittered fall between the steps, too.
    n_between = np.count_nonzero((steps < 0.7 * period) | (steps > 1.3 * period)) - len(gaps)
    n_between += np.count_nonzero(np.abs(steps[gaps] / period - counts) > 0.3)
    if n_between > 0.002 * len(steps):
        return None
    slots = np.ones(len(elapsed_s), np.int64)
    slots[0], slots[gaps + 1] = 0, counts
    return np.cumsum(slots, out=slots)


def _drop_restarts(slots: Ints, elapsed_s: Floats, rate_hz: float) -> Ints:
    """Undo jumps of the counter during which no time passed."""
    lost = np.diff(slots, prepend=-1) - 1
    jumps = np.flatnonzero(lost > 2 * GAP_S * rate_hz)
    if not jumps.size:
        return slots
    delays_s = _delays(slots, elapsed_s, rate_hz)
    window = max(1, round(SETTLE_S * rate_hz))
    for at in jumps:
        fall_s = delays_s[max(0, at - window) : at].min() - delays_s[at : at + window].min()
        if fall_s > max(0.5 * lost[at] / rate_hz, 2 * GAP_S):
            lost[at] = 0
    return np.arange(len(slots)) + np.cumsum(lost)


def _delays(slots: Ints, elapsed_s: Floats, rate_hz: float) -> Floats:
    delays_s = slots * (-1 / rate_hz)
    delays_s += elapsed_s
    return delays_s


def _floor(slots: Ints, elapsed_s: Floats, rate_hz: float) -> Floats:
    """The delay that no later sample beats. It rises only where samples were lost."""
    floor_s = _delays(slots, elapsed_s, rate_hz)
    np.minimum.accumulate(floor_s[::-1], out=floor_s[::-1])
    # The last samples had no time to catch up, so only a long gap counts among them.
    settled = max(0, len(slots) - 1 - round(SETTLE_S * rate_hz))
    tail_s = floor_s[settled:]
    tail_s[tail_s < tail_s[0] + 1.5 * SETTLE_S] = tail_s[0]
    return floor_s


def _follow_arrivals(
    slots: Ints, elapsed_s: Floats, rate_hz: float, packet: int, gap_s: float
) -> Ints:
    """Open a gap wherever the samples fall behind their stamps for good."""
    fast_hz = rate_hz * (1 + CLOCK_ERROR / 2)
    rows = _promptest(slots, elapsed_s, rate_hz)
    breaks = np.flatnonzero(np.diff(_floor(slots, elapsed_s, fast_hz)) > gap_s)
    rate = _slope_rate(slots[rows], elapsed_s[rows], rate_hz, np.searchsorted(breaks, rows))
    if rate is None or rate < rate_hz * (1 - CLOCK_ERROR):
        rate = rate_hz
    behind = _floor(slots, elapsed_s, rate)
    behind *= rate
    starts, shifts = [0], [0]
    level, least = float(behind[0]), max(gap_s * rate, 1.5)
    while (at := int(behind.searchsorted(level + least))) < len(behind):
        count = float(behind[at]) - level
        packets = max(1, round(count / packet))
        whole = abs(count - packets * packet) < least
        added = packets * packet if whole else round(count)
        level += added
        starts.append(at)
        shifts.append(shifts[-1] + added)
    moved = np.repeat(shifts, np.diff(starts, append=len(slots)))
    return np.add(moved, slots, out=moved)


def _promptest(slots: Ints, elapsed_s: Floats, rate_hz: float) -> Ints:
    """The least delayed sample of each second."""
    size = min(len(slots), max(1, round(SETTLE_S * rate_hz * 1.05)))
    starts = np.arange(len(slots) // size) * size
    blocks = (slice(at, min(at + 100 * size, starts[-1] + size)) for at in starts[::100])
    delays_s = (_delays(slots[block], elapsed_s[block], rate_hz) for block in blocks)
    return starts + np.concatenate([each.reshape(-1, size).argmin(axis=1) for each in delays_s])


def _slope_rate(slots: Ints, elapsed_s: Floats, rate_hz: float, runs: Ints) -> float | None:
    """The rate of the promptest samples within unbroken runs; None if too short to tell."""
    rows = np.arange(len(slots))
    for _ in range(3):
        run = np.unique(runs[rows], return_inverse=True)[1]
        x, y = (
            v - (np.bincount(run, v) / np.bincount(run))[run]
            for v in (slots[rows], elapsed_s[rows])
        )
        if (spread := x @ x) < 50 * rate_hz**2 or (period_s := x @ y / spread) <= 0:
            return None
        # A second in which every sample was late says nothing of the clock.
        errors_s = np.abs(y - period_s * x)
        rows = rows[errors_s <= max(0.005, 4 * float(np.median(errors_s)))]
    return float(1 / period_s)


def _true_rate(slots: Ints, elapsed_s: Floats, rate_hz: float, duration_s: float) -> float:
    measured_hz = _slope_rate(slots, elapsed_s, rate_hz, np.zeros_like(slots))
    if measured_hz is None or duration_s < MEASURE_S:
        return rate_hz
    return measured_hz if abs(measured_hz / rate_hz - 1) * duration_s > DRIFT_S else rate_hz
