"""Every kind of evidence beside the score, averaged over its viewers by the same code."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.ensemble import Ensemble, ensemble, smooth
from analysis.audience.intervals import half_width, mean_and_variance, share_interval
from analysis.audience.lane_kinds import KINDS, RETENTION, LaneKind, Test
from analysis.audience.lane_values import jumped_to_end
from analysis.audience.score_lanes import SCORE, STATE, describe_agreement, score_lanes
from analysis.methods.targets import TARGETS
from analysis.statistics import divide

if TYPE_CHECKING:
    from analysis.methods.features import Features
    from analysis.methods.trace import Trace
    from analysis.recordings.retention import Retention

# Arrays of shape (viewers, seconds), by name.
Series: TypeAlias = Mapping[str, Floats]

LANE_COLUMNS = ("video", "lane", "line", "second", "mean", "lower", "upper", "n")
SERIES_COLUMNS = ("video", "participant", "series", "second", "value")


@dataclass(frozen=True, eq=False)
class Lane:
    """`style` is "shares" for lines that add up to 1, "scores" for 0-1, or else "change".

    If nothing ever happened in it, `never` says so.
    """

    key: str
    title: str
    style: str
    lines: dict[str, Ensemble]
    help: str
    unit: str = "%"
    never: str = ""


@dataclass(frozen=True, eq=False)
class LaneData:
    """A lane before it is averaged. It has `tested` values if they are not those drawn."""

    kind: LaneKind
    lines: dict[str, Floats]
    tested: Floats | None = None

    @property
    def values(self) -> Floats:
        return next(iter(self.lines.values()))

    @property
    def n_viewers(self) -> int:
        return int(np.isfinite(self.values).any(axis=1).sum())

    def only(self, rows: Bools, fewest: int = 1, shown: Bools | bool = True) -> "LaneData":
        """Those viewers, in the `shown` seconds that have at least `fewest` of them."""
        kept = shown & (np.isfinite(self.values[rows]).sum(axis=0) >= fewest)
        lines = {name: np.where(kept, each[rows], np.nan) for name, each in self.lines.items()}
        tested = None if self.tested is None else np.where(kept, self.tested[rows], np.nan)
        # Something may have happened in the seconds that are withheld.
        withheld = np.isfinite(self.values[rows][:, ~kept]).any()
        return LaneData(replace(self.kind, never="") if withheld else self.kind, lines, tested)


def series_of(viewers: Sequence[tuple["Trace", "Features"]], target: str) -> dict[str, Floats]:
    """All that one video's scored viewers have beside their scores."""
    return stacked([features.lanes | trace_series(trace, target) for trace, features in viewers])


def trace_series(trace: "Trace", target: str) -> dict[str, Floats]:
    """The score of each signal alone, and each state's probability."""
    found = {SCORE + kind: score for kind, score in trace.parts.items()}
    if not TARGETS[target].ordered and trace.shares is not None:
        found |= {STATE + c: s for c, s in zip(trace.classes, trace.shares.T, strict=True)}
    return found


def stacked(viewers: Sequence[Mapping[str, Floats]]) -> dict[str, Floats]:
    """From each viewer's own arrays to one for each name. It is NaN where a viewer lacks it."""
    missing = {name: np.full(len(own[name]), np.nan) for own in viewers for name in own}
    return {
        name: np.array([own.get(name, missing[name]) for own in viewers], np.float32)
        for name in sorted(missing)
    }


def lane_data(series: Series) -> list[LaneData]:
    found = [LaneData(kind, lines) for kind, lines in score_lanes(series)]
    for kind in (kind for key, kind in KINDS.items() if key in series):
        stored = np.asarray(series[kind.key], dtype=float)
        tested = kind.prepare_test(stored) if kind.prepare_test else None
        if kind.test is Test.LEAVING and "skipped" in series:
            tested = stored * ~jumped_to_end(series["skipped"])
        found.append(LaneData(kind, {kind.line: kind.prepare(stored)}, tested))
    return [lane for lane in found if lane.n_viewers]


def build_lanes(series: Series, *, smooth_s: int = 1, fewest: int = 1) -> list[Lane]:
    """The lanes that have something to show, without the seconds that have too few viewers."""
    kept = (each.only(np.ones(len(each.values), bool), fewest) for each in lane_data(series))
    return average([lane for lane in kept if lane.n_viewers], smooth_s=smooth_s)


def average(lanes: Sequence[LaneData], *, smooth_s: int = 1) -> list[Lane]:
    found = {lane.kind.key: _average(lane, smooth_s) for lane in lanes}
    for signals in (lane for lane in lanes if lane.kind.key == "signals"):
        help = f"{describe_agreement(signals.lines)} {found['agreement'].help}"
        found["agreement"] = replace(found["agreement"], help=help)
    return list(found.values())


def _average(lane: LaneData, smooth_s: int) -> Lane:
    kind = lane.kind
    lines = {name: line_of(kind, values, smooth_s) for name, values in lane.lines.items()}
    happened = (lane.values < 1 if kind.test is Test.LEAVING else lane.values > 0).any()
    never = "" if happened else kind.never
    return Lane(kind.key, kind.title, kind.style, lines, kind.help, kind.unit, never)


def line_of(kind: LaneKind, values: Floats, smooth_s: int = 1) -> Ensemble:
    if not kind.yes_no and kind.style != "change":
        return ensemble(values, smooth_s=smooth_s)
    # A part's answers would otherwise be smeared into the next part, whose viewers differ.
    by_part = kind.key in ("wandering", "quiz")
    mean, variance, n = mean_and_variance(smooth(values, 1 if by_part else smooth_s))
    if kind.yes_no:
        return Ensemble(mean, *share_interval(mean, n), n)
    half = half_width(divide(variance, n), n - 1)
    return Ensemble(mean, mean - half, mean + half, n)


def retention_lane(retention: "Retention", n_seconds: int) -> Lane:
    """It has no band and no count, since the export does not say how many watched."""
    times_s, centres_s = retention.times_s, np.arange(n_seconds) + 0.5
    reach_s = np.median(np.diff(times_s)) if len(times_s) > 1 else 1
    known = (centres_s >= times_s[0]) & (centres_s <= times_s[-1] + reach_s)
    mean = np.where(known, np.interp(centres_s, times_s, retention.shares), np.nan)
    line = Ensemble(mean, mean * np.nan, mean * np.nan, np.zeros(n_seconds, dtype=int))
    kind = RETENTION
    return Lane(kind.key, kind.title, kind.style, {kind.line: line}, kind.help)


def lane_rows(video: str, lanes: Sequence[Lane]) -> Iterator[tuple[object, ...]]:
    for lane in lanes:
        for name, line in lane.lines.items():
            for second, cells in enumerate(zip(*vars(line).values(), strict=True)):
                yield video, lane.key, name, second, *cells


def series_rows(video: str, codes: Sequence[str], series: Series) -> Iterator[tuple[object, ...]]:
    for row, code in enumerate(codes):
        for name in (name for name in series if np.isfinite(series[name][row]).any()):
            yield from (
                (video, code, name, *cell) for cell in enumerate(series[name][row].tolist())
            )
