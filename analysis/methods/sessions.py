"""A study's viewers, made ready for training and scoring."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.methods.examples import Examples
from analysis.methods.features import Features, measured
from analysis.methods.method import Method
from analysis.methods.per_viewer import PER_VIEWER
from analysis.methods.smoothing import average_epochs
from analysis.methods.targets import HIGH, LOW, TARGETS
from analysis.recordings.timeline import Segment

UNLABELLED = -1


@dataclass(frozen=True, eq=False)
class Viewer:
    """One session. `key` identifies it to the caller, and has no effect on any score."""

    key: str
    participant: str
    video: str
    features: Features
    segments: Sequence[Segment] = ()


@dataclass(frozen=True)
class Layout:
    """The feature columns and the classes that a study's sessions share."""

    columns: tuple[str, ...]
    classes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Session:
    """A viewer's epochs in the study's columns. `video` is made without regard to any label.

    `labels` holds each video epoch's class, and `scaled` its values before averaging.
    """

    viewer: Viewer
    person: int
    scaled: Floats
    video: Floats
    labels: Ints
    calibration: Examples

    @property
    def is_labelled(self) -> bool:
        return bool((self.labels != UNLABELLED).any())

    def labelled(self, method: Method, allowed: Bools | None = None) -> Examples:
        """The labelled video epochs, or the `allowed` ones, averaged within their segments only."""
        labels = self.labels if allowed is None else np.where(allowed, self.labels, UNLABELLED)
        changes = (np.diff(labels) != 0) | (np.diff(self.viewer.features.runs) != 0)
        spans = np.append(0, np.cumsum(changes))
        values = average_epochs(self.scaled, method.epochs_averaged, spans)
        rows = (labels != UNLABELLED) & measured(values)
        people = np.full(np.count_nonzero(rows), self.person)
        return Examples(values[rows], labels[rows], people, self.calibration.classes)


def in_order(viewers: Iterable[Viewer]) -> list[Viewer]:
    """An order that depends on the data alone, so that sums round the same way for any caller."""
    return sorted(viewers, key=lambda viewer: (viewer.participant, viewer.features.fingerprint))


def layout_of(viewers: Sequence[Viewer], method: Method) -> Layout:
    names = dict.fromkeys(viewer.features.names for viewer in in_order(viewers))
    labels = {segment.label for viewer in viewers for segment in viewer.segments} - {""}
    if not labels and any(len(viewer.features.low) for viewer in viewers):
        labels = {LOW, HIGH}
    columns = tuple(dict.fromkeys(name for each in names for name in each))
    return Layout(columns, TARGETS[method.target].classes(labels))


def prepare(viewers: Iterable[Viewer], method: Method, layout: Layout) -> list[list[Session]]:
    """Each participant's sessions."""
    people = groupby(in_order(viewers), key=lambda viewer: viewer.participant)
    return [_person(list(own), number, method, layout) for number, (_, own) in enumerate(people)]


def lesson_of(sessions: Sequence[Session], method: Method) -> Examples:
    """Everything that one person can teach a model for other people."""
    return Examples.joined([part for s in sessions for part in (s.calibration, s.labelled(method))])


def label_at(times_s: Floats, segments: Sequence[Segment], classes: Sequence[str]) -> Ints:
    """The class at each video time. A time under two different labels has neither."""
    under = np.zeros((len(classes) + 1, len(times_s)), dtype=bool)
    for segment in segments:
        if segment.label in classes:
            inside = (times_s >= segment.start_s) & (times_s < segment.end_s)
            under[classes.index(segment.label)] |= inside
    return np.where(under.sum(axis=0) == 1, under.argmax(axis=0), UNLABELLED)


def _person(viewers: list[Viewer], person: int, method: Method, layout: Layout) -> list[Session]:
    parts = [aligned(viewer.features, layout.columns) for viewer in viewers]
    viewed = np.concatenate([video for video, _, _ in parts])
    sessions = []
    for viewer, (video, low, high) in zip(viewers, parts, strict=True):
        scale = PER_VIEWER[method.per_viewer](low, high, viewed)
        scaled, features = scale(video), viewer.features
        averaged = average_epochs(scaled, method.epochs_averaged, features.runs)
        labels = label_at(features.times_s, viewer.segments, layout.classes)
        states = zip((LOW, HIGH), (scale(low), scale(high)), features.blocks_by_state, strict=True)
        calibration = _calibration(states, person, method, layout)
        sessions.append(Session(viewer, person, scaled, averaged, labels, calibration))
    return sessions


def _calibration(
    states: Iterable[tuple[str, Floats, Ints]], person: int, method: Method, layout: Layout
) -> Examples:
    """From each state's label, epochs and blocks."""
    nothing = np.empty(0, dtype=int)
    values: list[Floats] = [np.empty((0, len(layout.columns)))]
    targets, blocks = [nothing], [nothing]
    for label, epochs, runs in states:
        if label in layout.classes:
            averaged = average_epochs(epochs, method.epochs_averaged, runs)
            values.append(averaged[measured(averaged)])
            blocks.append(runs[measured(averaged)])
            targets.append(np.full(len(values[-1]), layout.classes.index(label)))
    joined, numbers = np.concatenate(targets), np.concatenate(blocks)
    people = np.full(len(joined), person)
    return Examples(np.concatenate(values), joined, people, layout.classes, layout.columns, numbers)


def aligned(features: Features, columns: tuple[str, ...]) -> list[Floats]:
    """The video, low and high epochs, with NaN in the columns that this viewer lacks."""
    parts = [features.video, features.low, features.high]
    if features.names == columns:
        return [part.astype(float) for part in parts]
    places = {name: place for place, name in enumerate(features.names)}
    picks = [places.get(name, -1) for name in columns]
    return [np.column_stack([part, np.full(len(part), np.nan)])[:, picks] for part in parts]
