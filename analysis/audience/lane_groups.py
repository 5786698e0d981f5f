"""What one who may see only large averages gets of a group's lanes.

A lone pause, or one viewer missing for a moment, turns up in every group that the person is in.
Those groups together would name them.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.groups import Group, safe_to_show
from analysis.audience.lane_kinds import Test
from analysis.audience.lanes import LaneData, Series


def unseen_seconds(conduct: Series, shape: tuple[int, ...]) -> Bools:
    """Of `shape` (viewers, seconds), where the lanes show that a viewer skipped or had left."""
    unseen = np.zeros(shape, dtype=bool)
    for name, value in (("watching", 0), ("skipped", 1)):
        if name in conduct:
            unseen |= conduct[name] == value
    return unseen


def safe_groups(
    groups: Sequence[Group], values: Floats, unseen: Bools, fewest: int, *, yes_no: bool = False
) -> dict[str, Group]:
    """By key, the groups that can be shown for `values` (viewers, seconds), with their seconds."""
    present = np.isfinite(values)
    absent = ~present & present.any(axis=1, keepdims=True)
    marks = [values > 0, values < 1, absent, unseen & ~present] if yes_no else [unseen & absent]
    marks = [mark for mark in marks if mark.any()]
    return {group.key: group for group in safe_to_show(groups, present, fewest, marks=marks)}


def guarded(
    lane: LaneData, groups: Sequence[Group], key: str, unseen: Bools, fewest: int
) -> LaneData:
    """The lane without the seconds in which the group with that key cannot be shown."""
    group = safe_groups(groups, lane.values, unseen, fewest, yes_no=lane.kind.yes_no).get(key)
    shown = False if group is None or group.shown is None else group.shown
    # These are tested on more than is drawn, and the counts of a finding would give it away.
    if lane.kind.test is Test.ANSWERS:
        lane = LaneData(replace(lane.kind, test=Test.NONE), lane.lines)
    elif lane.kind.test is Test.LEAVING:
        lane = replace(lane, tested=None)
    return lane.only(np.ones(len(lane.values), dtype=bool), shown=shown)
