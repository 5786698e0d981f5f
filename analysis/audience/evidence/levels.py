"""What is plain without a test. A test compares stretches, and misses what holds throughout."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.audience.lanes import LaneData
from analysis.audience.phrases import clock

FEWEST, LARGE_SHARE = 3, 1 / 3


def plain_levels(lanes: Sequence[LaneData], fewest: int = 1) -> Iterator[str]:
    """A sentence for each way in which a third of the viewers or more missed most of the video."""
    values = {lane.kind.key: lane.values for lane in lanes}
    if "watching" not in values:
        return
    n_seconds, n = values["watching"].shape[1], int(np.isfinite(values["watching"][:, 0]).sum())
    skipped_s = np.nansum(values.get("skipped", np.zeros((1, 1))), axis=1)
    counts = {
        "skipped most of the video": int((2 * skipped_s > n_seconds).sum()),
        f"had left by {clock(n_seconds // 2)}": int(
            (values["watching"][:, n_seconds // 2] == 0).sum()
        ),
    }
    for what, count in counts.items():
        if count >= max(FEWEST, fewest, LARGE_SHARE * n):
            yield f"{count} of {n} {what}."
