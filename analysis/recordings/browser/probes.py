"""When one viewer is asked where their mind was."""

from random import Random

FIRST_S = 10.0  # nobody's mind has had time to wander
LAST_S = 2.0  # a probe this near to the end might come after it
SHORTEST_SHARE_S = 20.0
LEAST_GAP_S = 15.0


def draw_probes(duration_s: float, most: int, random: Random) -> list[float]:
    """Up to `most` video times, in order, with every second as likely as any other.

    Each probe falls in its own equal share of the video. The shares are turned round by a random
    amount, so that keeping the probes apart leaves no second that is never asked about.
    """
    span_s = duration_s - FIRST_S - LAST_S
    if span_s <= 0 or most < 1:
        return []
    count = min(most, max(1, int(span_s / SHORTEST_SHARE_S)))
    share_s, turn_s = span_s / count, random.uniform(0, span_s)
    leeway_s = max(0, min(share_s / 2, share_s - LEAST_GAP_S))
    times_s = (turn_s + index * share_s + random.uniform(0, leeway_s) for index in range(count))
    return sorted(round(FIRST_S + time_s % span_s, 2) for time_s in times_s)
