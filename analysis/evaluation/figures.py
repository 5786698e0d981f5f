"""Held-out traces against their labels: each participant's figures, and their means."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby
from typing import Any, Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.audience.intervals import estimate
from analysis.evaluation import metrics
from analysis.methods.method import Method
from analysis.methods.sessions import UNLABELLED, Session, Viewer, label_at
from analysis.methods.targets import TARGETS
from analysis.methods.trace import Trace
from analysis.statistics import auc

FIGURES = ("auc", "balanced_accuracy", "span_accuracy")


@dataclass(frozen=True, eq=False)
class Marked:
    """One session, second by second. `truth` is UNLABELLED where there is no label.

    `merits` has shape (seconds, classes) and rises with each class; it is NaN where missing.
    """

    viewer: Viewer
    trace: Trace
    truth: Ints
    decided: Ints
    merits: Floats
    ordered: bool

    @classmethod
    def of(cls, session: Session, trace: Trace, method: Method) -> Self:
        classes, target = session.calibration.classes, TARGETS[method.target]
        truth = label_at(np.arange(len(trace.score)) + 0.5, session.viewer.segments, classes)
        if target.ordered or trace.shares is None:
            levels = target.score(np.eye(len(classes)), classes)
            decided = np.abs(trace.score[:, None] - levels).argmin(axis=1)
            merits = np.outer(trace.score, levels - levels.mean())
        else:
            decided, merits = trace.shares.argmax(axis=1), trace.shares
        return cls(session.viewer, trace, truth, decided, merits, target.ordered)

    @property
    def counted(self) -> Bools:
        return (self.truth != UNLABELLED) & np.isfinite(self.trace.score)


def mark(held_out: Iterable[tuple[Session, Trace | None]], method: Method) -> list[Marked]:
    """The sessions that have labelled, scored seconds, in order of participant."""
    marked = (Marked.of(session, trace, method) for session, trace in held_out if trace)
    return sorted(
        (each for each in marked if each.counted.any()),
        key=lambda each: (each.viewer.participant, each.viewer.features.fingerprint),
    )


def by_person(marked: Sequence[Marked]) -> list[list[Marked]]:
    return [list(own) for _, own in groupby(marked, key=lambda each: each.viewer.participant)]


def participant_figures(marked: Sequence[Marked]) -> list[dict[str, Any]]:
    return [{"participant": own[0].viewer.participant, **pooled(own)} for own in by_person(marked)]


def pooled(marked: Sequence[Marked]) -> dict[str, Any]:
    """The figures of these sessions' seconds together. Two of them need two classes."""
    counts = confusion(marked)
    contrasted = np.count_nonzero(counts.sum(axis=1)) >= 2
    spans = [right for each in marked for right in _spans_right(each)]
    return {
        "auc": float(np.mean([auc(*p) for p in contrasts(marked)])) if contrasted else None,
        "balanced_accuracy": metrics.balanced_accuracy(counts) if contrasted else None,
        "span_accuracy": float(np.mean(spans)),
        "n_seconds": int(counts.sum()),
    }


def confusion(marked: Sequence[Marked]) -> Ints:
    truth = np.concatenate([each.truth[each.counted] for each in marked])
    decided = np.concatenate([each.decided[each.counted] for each in marked])
    return metrics.confusion(truth, decided, marked[0].merits.shape[1])


def contrasts(marked: Sequence[Marked]) -> list[tuple[Floats, Floats]]:
    """Negatives and positives: each pair of ordered levels, or else each class against the rest."""
    truth = np.concatenate([each.truth[each.counted] for each in marked])
    merits = np.concatenate([each.merits[each.counted] for each in marked])
    there = np.unique(truth)
    if marked[0].ordered:
        return [(merits[truth == a, -1], merits[truth == b, -1]) for a, b in combinations(there, 2)]
    return [(merits[truth != c, c], merits[truth == c, c]) for c in there if len(there) > 1]


def mean_figures(participants: Sequence[dict[str, Any]]) -> dict[str, Any]:
    """Each figure's mean over participants, and its 95% interval, which needs two of them."""
    means: dict[str, Any] = {}
    intervals = {}
    for figure in FIGURES:
        found = estimate(np.array([row[figure] for row in participants], dtype=float))
        means[figure] = found.mean if found.n else None
        intervals[figure] = [found.lower, found.upper] if found.n > 1 else None
    return means | {"intervals": intervals}


def _spans_right(marked: Marked) -> Iterable[bool]:
    """A labelled segment is right when most of its seconds are (Nussbaum, 2013)."""
    centres_s = np.arange(len(marked.truth)) + 0.5
    counted, right = marked.counted, marked.truth == marked.decided
    for segment in marked.viewer.segments:
        inside = counted & (centres_s >= segment.start_s) & (centres_s < segment.end_s)
        if segment.label in marked.trace.classes and inside.any():
            yield bool(right[inside].mean() > 0.5)
