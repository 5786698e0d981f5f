"""Two groups or two cuts side by side, and videos in order."""

import math
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace

import numpy as np

from analysis.arrays import Floats
from analysis.audience.contrast import contrast
from analysis.audience.ensemble import Ensemble, as_scores, ensemble, smooth
from analysis.audience.intervals import Estimate, estimate, half_width, share_difference
from analysis.audience.lane_kinds import LaneKind
from analysis.audience.lanes import line_of
from analysis.audience.scan import ALPHA
from analysis.audience.segments import viewer_means
from analysis.errors import InputError
from analysis.methods.targets import ATTENTIVENESS
from analysis.recordings.timeline import Segment
from analysis.statistics import divide


@dataclass(frozen=True, eq=False)
class Audience:
    """The viewers of one video, or a group of them. `scores` has a row for each participant.

    `previews` marks the rows that no difference may rest on. With a `kind`, they are a lane's.
    """

    name: str
    participants: Sequence[str]
    scores: Floats
    segments: Sequence[Segment] = ()
    previews: Sequence[bool] = ()
    kind: LaneKind | None = None

    @property
    def bounds(self) -> tuple[float, float]:
        return (-np.inf, np.inf) if self.kind and self.kind.style == "change" else (0, 1)

    def curve(self, smooth_s: int) -> Ensemble:
        if self.kind:
            return line_of(self.kind, self.scores, smooth_s)
        return ensemble(self.scores, smooth_s=smooth_s)

    def means(self, spans: Sequence[Segment] | None = None) -> Floats:
        """A viewer counts in a yes-or-no lane with whatever they have, which may be one answer."""
        return viewer_means(self.scores, spans, partly=bool(self.kind and self.kind.yes_no))

    def __post_init__(self) -> None:
        if not len(set(self.participants)) == len(self.participants) == len(as_scores(self.scores)):
            raise InputError(f"{self.name}: give exactly one row of scores for each participant.")


@dataclass(frozen=True)
class Difference:
    """`mean` is the second minus the first, with its 95% interval. NaN where it is unknown.

    With `n_preview` previews on the two sides, it is only clear if it is also clear without them.
    """

    first: Estimate
    second: Estimate
    mean: float
    lower: float
    upper: float
    p_value: float
    n_paired: int
    n_preview: int = 0

    @property
    def clear(self) -> bool:
        return self.p_value <= ALPHA

    def of_at_least(self, fewest: int) -> "Difference":
        """Unknown, if either side rests on fewer viewers than that."""
        if min(self.first.n, self.second.n) >= fewest:
            return self
        first, second = self.first.of_at_least(fewest), self.second.of_at_least(fewest)
        return Difference(first, second, math.nan, math.nan, math.nan, math.nan, 0)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`curve` is the second minus the first, for as long as both last; its `n` is the smaller one.

    The p-values of `segments`, which are keyed by name, are corrected for their number (Holm).
    With `of_cuts`, the second side is a newer cut of the first.
    """

    first_name: str
    second_name: str
    first: Ensemble
    second: Ensemble
    curve: Ensemble
    overall: Difference
    segments: dict[str, Difference]
    kind: LaneKind | None = None
    measure: str = ATTENTIVENESS
    of_cuts: bool = False


@dataclass(frozen=True)
class Ranked:
    """`index` is the video's place in the list that was given. A `preview` has only previews."""

    index: int
    name: str
    estimate: Estimate
    clearly_above_next: bool
    preview: bool = False


def compare(first: Audience, second: Audience, *, smooth_s: int = 1) -> Comparison:
    """Participants in both audiences are paired with themselves; the others are independent."""
    ours, theirs = first.curve(smooth_s), second.curve(smooth_s)
    length = min(len(ours.n), len(theirs.n))
    a, b = (smooth(each.scores, smooth_s)[:, :length] for each in (first, second))
    mean, squared_error, freedom = contrast(*_by_person(first, a, second, b))
    lower, upper = _interval(mean, squared_error, freedom, first)
    if first.kind and first.kind.yes_no:
        mean, lower, upper = share_difference(*(astuple(each)[:3] for each in (ours, theirs)))
    curve = Ensemble(mean, lower, upper, np.minimum(ours.n[:length], theirs.n[:length]))
    overall, segments = differences(first, second)
    return Comparison(first.name, second.name, ours, theirs, curve, overall, segments, first.kind)


def differences(first: Audience, second: Audience) -> tuple[Difference, dict[str, Difference]]:
    """Of the whole video and by segment, without the curves, which take most of the time."""
    return _difference(first, second), _by_segment(first, second)


def one_of(found: Comparison, n_lanes: int) -> Comparison:
    """With its p-values corrected for the number of lanes in which the sides are compared."""

    def corrected(each: Difference) -> Difference:
        return replace(each, p_value=float(np.minimum(1, each.p_value * n_lanes)))

    segments = {name: corrected(each) for name, each in found.segments.items()}
    return replace(found, overall=corrected(found.overall), segments=segments)


def rank_videos(audiences: Sequence[Audience]) -> list[Ranked]:
    """The highest mean first, and videos with no score last."""
    estimates = [estimate(viewer_means(audience.scores)) for audience in audiences]
    order = np.argsort([-each.mean for each in estimates], kind="stable").tolist()
    ranking = []
    for place, index in enumerate(order):
        below = order[place + 1 : place + 2]
        clear = any(_difference(audiences[other], audiences[index]).clear for other in below)
        name, previews = audiences[index].name, audiences[index].previews
        preview = any(previews) and all(previews)
        ranking.append(Ranked(index, name, estimates[index], clear, preview))
    return ranking


def _by_segment(first: Audience, second: Audience) -> dict[str, Difference]:
    ours, theirs = by_name(first.segments), by_name(second.segments)
    found = {
        spans[0].name: _difference(first, second, spans, theirs[key])
        for key, spans in ours.items()
        if key in theirs
    }
    tested = [name for name in found if not math.isnan(found[name].p_value)]
    corrected = 0.0
    for place, name in enumerate(sorted(tested, key=lambda name: found[name].p_value)):
        corrected = min(1.0, max(corrected, (len(tested) - place) * found[name].p_value))
        found[name] = replace(found[name], p_value=corrected)
    return found


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def by_name(segments: Sequence[Segment]) -> dict[str, list[Segment]]:
    """Named segments, under the key by which two sides' segments are paired."""
    named: dict[str, list[Segment]] = {}
    for segment in segments:
        if key := name_key(segment.name):
            named.setdefault(key, []).append(segment)
    return named


def _difference(
    first: Audience,
    second: Audience,
    first_spans: Sequence[Segment] | None = None,
    second_spans: Sequence[Segment] | None = None,
) -> Difference:
    found = _tested(first, second, first_spans, second_spans)
    if not (n_preview := sum(first.previews) + sum(second.previews)):
        return found
    # The figures stay those of everyone. Two sets of them could be subtracted to show one viewer.
    rest = _tested(_without_previews(first), _without_previews(second), first_spans, second_spans)
    if math.isnan(rest.p_value):
        return replace(found, lower=math.nan, upper=math.nan, p_value=math.nan, n_preview=n_preview)
    p_value = max(found.p_value, rest.p_value) if found.mean * rest.mean > 0 else 1.0
    return replace(found, p_value=p_value, n_preview=n_preview)


def _without_previews(audience: Audience) -> Audience:
    scores = np.array(audience.scores, dtype=float)
    scores[np.flatnonzero(audience.previews)] = np.nan
    return replace(audience, scores=scores)


def _tested(
    first: Audience,
    second: Audience,
    first_spans: Sequence[Segment] | None,
    second_spans: Sequence[Segment] | None,
) -> Difference:
    from scipy.special import stdtr

    ours, theirs = first.means(first_spans), second.means(second_spans)
    a, b = _by_person(first, ours[:, None], second, theirs[:, None])
    mean, squared_error, freedom = contrast(a, b)
    lower, upper = _interval(mean, squared_error, freedom, first)
    p_value = 2 * stdtr(freedom, -abs(divide(mean, np.sqrt(squared_error))))
    return Difference(
        first=estimate(ours, first.bounds),
        second=estimate(theirs, second.bounds),
        mean=mean.item(),
        lower=lower.item(),
        upper=upper.item(),
        p_value=p_value.item(),
        n_paired=int(np.count_nonzero(~np.isnan(a + b))),
    )


def _by_person(first: Audience, a: Floats, second: Audience, b: Floats) -> tuple[Floats, Floats]:
    """Both arrays with one row for each person in either audience."""
    people = sorted({*first.participants, *second.participants})
    rows = {person: row for row, person in enumerate(people)}
    both = np.full((2, len(people), a.shape[1]), np.nan)
    both[0, [rows[person] for person in first.participants]] = a
    both[1, [rows[person] for person in second.participants]] = b
    return both[0], both[1]


def _interval(
    mean: Floats, squared_error: Floats, freedom: Floats, side: Audience
) -> tuple[Floats, Floats]:
    half, most = half_width(squared_error, freedom), side.bounds[1]
    return np.clip(mean - half, -most, most), np.clip(mean + half, -most, most)
