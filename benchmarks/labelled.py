"""A labelled study folder, scored as it is laid out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import estimate
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.methods.method import Method
from analysis.methods.scoring import Viewer, score_study
from analysis.methods.sessions import label_at
from analysis.recordings.timeline import Segment
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc, mean_present


@dataclass(frozen=True)
class Study:
    viewings: dict[str, Viewing]
    segments: Sequence[Segment]


@dataclass(frozen=True)
class Figures:
    viewer_auc: float
    lower: float
    upper: float
    ensemble_auc: float

    def __str__(self) -> str:
        interval = f"{self.lower:.2f}-{self.upper:.2f}"
        return f"{self.viewer_auc:.3f} ({interval}) | {self.ensemble_auc:.3f}"


def load(path: Path) -> Study:
    with open_study(path) as folder:
        (video,) = folder.videos
        viewings = {s.participant: load_viewing(s, video.duration_s or 0) for s in folder.sessions}
    return Study(viewings, video.segments)


def labels_of(segments: Sequence[Segment]) -> np.ndarray:
    return label_at(
        np.arange(max(each.end_s for each in segments)) + 0.5, segments, ("low", "high")
    )


def figures_of(scores: Iterable[Floats], segments: Sequence[Segment]) -> Figures:
    truth = labels_of(segments)
    rows = np.array([score[: len(truth)] for score in scores])

    def auc_of(score: Floats) -> float:
        return auc(*(score[(truth == label) & np.isfinite(score)] for label in (0, 1)))

    found = estimate(np.array([auc_of(row) for row in rows]))
    return Figures(found.mean, found.lower, found.upper, auc_of(mean_present(rows, axis=0)))


def from_calibration(viewers: Sequence[Viewer], method: Method) -> Figures:
    """Scored as if there were no segments.csv."""
    blind = [replace(each, segments=()) for each in viewers]
    traces = score_study(blind, method).traces.values()
    return figures_of((trace.score for trace in traces), viewers[0].segments)
