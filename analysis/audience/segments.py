"""Attentiveness over named stretches of a video."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import as_scores
from analysis.audience.intervals import Estimate, estimate
from analysis.recordings.timeline import Segment
from analysis.statistics import mean_present


@dataclass(frozen=True)
class SegmentMean:
    segment: Segment
    estimate: Estimate


def segment_means(scores: Floats, segments: Iterable[Segment]) -> list[SegmentMean]:
    """Each segment's mean over the viewers in `scores` (viewers, seconds), with its interval."""
    scores = as_scores(scores)
    inside = ((each, scores[:, _seconds(each)]) for each in segments)
    return [SegmentMean(each, estimate(viewer_means(part))) for each, part in inside]


def viewer_means(
    scores: Floats, segments: Iterable[Segment] | None = None, *, partly: bool = False
) -> Floats:
    """Each viewer's mean over the segments together, or over the whole video.

    Unless `partly`, it is NaN for a viewer with under half of the seconds that anyone has there,
    since their mean would describe some other part of the video.
    """
    if segments is not None:
        inside = np.zeros(scores.shape[1], dtype=bool)
        for segment in segments:
            inside[_seconds(segment)] = True
        scores = scores[:, inside]
    present = ~np.isnan(scores)
    enough = 2 * present.sum(axis=1) >= present.any(axis=0).sum()
    return np.where(enough | partly, mean_present(scores, 1), np.nan)


def _seconds(segment: Segment) -> slice:
    """The seconds whose middle lies in the segment, or else the one that holds its middle."""
    first, last = np.ceil(np.maximum([segment.start_s, segment.end_s], 0) - 0.5).astype(int)
    if first < last or segment.end_s <= max(0, segment.start_s):
        return slice(first, last)
    middle = int((segment.start_s + segment.end_s) / 2)
    return slice(middle, middle + 1)
