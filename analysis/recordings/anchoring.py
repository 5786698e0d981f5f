"""Beat times from intervals that arrived in packets, which carry no counter.

Adding intervals up is exact from beat to beat, but one lost packet would shift all later beats.
Arrival times never drift, but come up to a second after the beat. So the sums give the spacing,
and the packets that came soonest after their last beat give the place.
"""

from itertools import pairwise

import numpy as np

from analysis.arrays import Floats, Ints

# Among this many packets, one nearly always comes right after a beat.
NEARBY, FEW = 60, 5
# Following the drift of the clocks more closely than this would bend the intervals.
DRIFT_PACKETS = 150
# A wait of this many usual ones may hide a loss.
LONG_WAIT = 1.5
# The share of an interval that must stay missing after it: more, if a slow beat explains the wait.
LEAST_LOSS, LEAST_LOSS_IF_SLOW = 0.4, 0.8
LEAST_GAP_S = 0.1


def anchored_beats(arrivals_s: Floats, intervals_s: Floats) -> list[Floats]:
    """The times of the beats in each unbroken stretch, on the clock of the arrivals.

    Each interval comes with its packet's arrival. A stretch has one more beat than intervals.
    """
    if not len(intervals_s):
        return []
    sums_s = np.append(0, np.cumsum(intervals_s))
    arrivals_s = np.maximum.accumulate(arrivals_s)
    # For each packet, the number of intervals that had come by then.
    counts = np.flatnonzero(np.diff(arrivals_s, append=np.inf) > 0) + 1
    lags_s = arrivals_s[counts - 1] - sums_s[counts]
    cuts = _losses(arrivals_s[counts - 1], lags_s, intervals_s[counts[:-1]])
    stretches = []
    for first, after in pairwise([0, *cuts, len(counts)]):
        own_s = sums_s[counts[first - 1] if first else 0 : counts[after - 1] + 1]
        stretches.append(
            own_s + _least_lag(own_s, sums_s[counts[first:after]], lags_s[first:after])
        )
    # A short stretch may have had no prompt packet, and so be placed too late.
    for later, earlier in pairwise(reversed(stretches)):
        earlier -= max(0.0, earlier[-1] + LEAST_GAP_S - later[0])
    return stretches


def _losses(arrivals_s: Floats, lags_s: Floats, next_s: Floats) -> list[int]:
    """The packets that follow a loss. After a mere delay, the lag comes back down.

    `next_s` is the first interval to arrive after each wait.
    """
    waits_s = np.diff(arrivals_s)
    if not len(waits_s):
        return []
    # Packets may come in bursts, but hardly any sensor waits much over a second between them.
    usual_s = min(float(np.median(waits_s)), 1.0)
    shares = np.where(waits_s < next_s + 1.1 * usual_s, LEAST_LOSS_IF_SLOW, LEAST_LOSS)
    # The last few packets may all have come late after their beats, by up to an interval.
    shares[-FEW:] = 1.0
    least_s = shares * np.median(next_s)
    cuts = [0]
    for at in (np.flatnonzero(waits_s > LONG_WAIT * usual_s) + 1).tolist():
        before_s = lags_s[max(cuts[-1], at - NEARBY) : at].min()
        if lags_s[at : at + NEARBY].min() - before_s > least_s[at - 1]:
            cuts.append(at)
    return cuts[1:]


def _least_lag(at_s: Floats, packets_s: Floats, lags_s: Floats) -> Floats:
    """A line through the promptest packet of every few minutes, which follows the drift."""
    blocks: list[Ints] = np.array_split(
        np.arange(len(lags_s)), max(1, len(lags_s) // DRIFT_PACKETS)
    )
    middles_s = [packets_s[block].mean() for block in blocks]
    return np.interp(at_s, middles_s, [lags_s[block].min() for block in blocks])
