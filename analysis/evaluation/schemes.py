"""The ways to keep what is scored apart from what is learnt."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from analysis.arrays import Ints
from analysis.features.families import window_epochs
from analysis.methods.classifiers import CLASSIFIERS
from analysis.methods.examples import Examples
from analysis.methods.features import measured
from analysis.methods.method import Method
from analysis.methods.model import Model, train, train_held_out
from analysis.methods.scoring import folds_for, held_out_traces, trace_with
from analysis.methods.sessions import UNLABELLED, Layout, Session, lesson_of
from analysis.methods.trace import Trace, make_trace

N_FOLDS = 5

People: TypeAlias = Sequence[Sequence[Session]]
HeldOut: TypeAlias = Iterator[tuple[Session, Trace | None]]


@dataclass(frozen=True)
class Scheme:
    """`needs` ends the sentence "This scheme needs ..." for a study that cannot use it."""

    title: str
    description: str
    needs: str
    run: Callable[[People, Method, Layout], HeldOut]


def _participants(people: People, method: Method, layout: Layout) -> HeldOut:
    return held_out_traces(people, method, layout, folds_for(method, len(people)))


def _groups(people: People, method: Method, layout: Layout) -> HeldOut:
    return held_out_traces(people, method, layout, N_FOLDS)


def _videos(people: People, method: Method, layout: Layout) -> HeldOut:
    videos = sorted({s.viewer.video for own in people for s in own if s.is_labelled})
    for video in videos if len(videos) > 1 else ():
        lessons = [_without_video(own, video, method) for own in people]
        for fold, model in train_held_out(lessons, method, layout, N_FOLDS):
            for own in (people[person] for person in fold):
                for session in (each for each in own if each.viewer.video == video):
                    yield session, trace_with(model, session, own, method, layout)


def _without_video(own: Sequence[Session], video: str, method: Method) -> Examples:
    labelled = [session.labelled(method) for session in own if session.viewer.video != video]
    return Examples.joined([*(session.calibration for session in own), *labelled])


def _within(people: People, method: Method, layout: Layout) -> HeldOut:
    gap = window_epochs(method, layout.columns) + method.epochs_averaged - 1
    for session in (s for own in people for s in own if s.is_labelled):
        pieces, traces = _pieces(session.labels), []
        for fold in range(N_FOLDS):
            near = np.convolve(pieces == fold, np.ones(2 * gap + 1))[gap:-gap] > 0
            # Smoothing would otherwise carry the answers for training epochs into tested ones.
            hidden = replace(session, video=np.where(near[:, None], session.video, np.nan))
            traces.append(_taught_by(hidden, session.labelled(method, ~near), method, layout))
        yield session, _stitched(session, pieces, traces)


def _pieces(labels: Ints) -> Ints:
    """Each class's epochs cut, in time order, into unbroken fifths."""
    pieces = np.full(len(labels), UNLABELLED)
    for label in set(labels.tolist()) - {UNLABELLED}:
        places = np.flatnonzero(labels == label)
        pieces[places] = np.arange(len(places)) * N_FOLDS // len(places)
    return pieces


def _sessions(people: People, method: Method, layout: Layout) -> HeldOut:
    for own in people:
        labelled = [session for session in own if session.is_labelled]
        for session in labelled if len(labelled) > 1 else ():
            others = lesson_of([each for each in own if each is not session], method)
            yield session, _taught_by(session, others, method, layout)


def shuffled_epochs(people: People, method: Method, layout: Layout) -> HeldOut:
    """Leaks on purpose: a tested epoch's neighbours, from the same person, are in training."""
    rng = np.random.default_rng(0)
    folds = {s: rng.permutation(len(s.labels)) % N_FOLDS for own in people for s in own}
    traces: dict[Session, list[Trace | None]] = {session: [] for session in folds}
    for fold in range(N_FOLDS):
        seen = {s: _epochs(s, folds[s] != fold) for s in folds}
        lessons = [
            Examples.joined([p for s in own for p in (s.calibration, seen[s])]) for own in people
        ]
        model = train(lessons, method, layout)
        for session in folds:
            traces[session].append(_adapted_with(session, seen[session], model))
    return ((session, _stitched(session, folds[session], traces[session])) for session in folds)


def _epochs(session: Session, allowed: np.ndarray) -> Examples:
    rows = allowed & (session.labels != UNLABELLED) & measured(session.video)
    people = np.full(np.count_nonzero(rows), session.person)
    return Examples(session.video[rows], session.labels[rows], people, session.calibration.classes)


def _taught_by(session: Session, own: Examples, method: Method, layout: Layout) -> Trace | None:
    """The trace by a model that learnt from one person alone."""
    personal = CLASSIFIERS[method.classifier].adapt
    model = train([] if personal else [Examples.joined([session.calibration, own])], method, layout)
    return _adapted_with(session, own, model)


def _adapted_with(session: Session, own: Examples, model: Model | None) -> Trace | None:
    if model is None:
        return None

    def model_for(calibration: Examples) -> Model | None:
        return model.adapted(Examples.joined([calibration, own]))

    return make_trace(session, model.method, model_for, own=False)


def _stitched(session: Session, folds: Ints, traces: Sequence[Trace | None]) -> Trace | None:
    """Each second from the trace of the fold that tested it."""
    features, classes = session.viewer.features, session.calibration.classes
    tested_in = folds[features.epoch_of_second]
    score = np.full(features.n_seconds, np.nan)
    shares = np.full((features.n_seconds, len(classes)), np.nan)
    for fold, trace in enumerate(traces):
        if trace and trace.shares is not None:
            tested = tested_in == fold
            score[tested], shares[tested] = trace.score[tested], trace.shares[tested]
    return Trace(score, score, classes=classes, shares=shares) if any(traces) else None


_SOMEONE_TO_LEARN_FROM = "calibration spans, or at least two viewers with labelled segments"
SCHEMES = {
    "participants": Scheme(
        "Leave one participant out",
        "Each viewer is scored by a model that saw none of their video seconds. "
        "This is how the study's curves are made, and what to expect of a new viewer.",
        _SOMEONE_TO_LEARN_FROM,
        _participants,
    ),
    "groups": Scheme(
        "Groups of participants held out",
        "Viewers are dealt into five groups, and each is scored by a model of the others.",
        _SOMEONE_TO_LEARN_FROM,
        _groups,
    ),
    "videos": Scheme(
        "Videos held out",
        "Each video is scored by a model that saw neither its labels nor the viewer's, "
        "which shows whether a method has learnt the state or only the video.",
        "labelled segments in at least two videos",
        _videos,
    ),
    "within": Scheme(
        "Within one person",
        "Each fifth of a viewing's labelled time is scored by a model of the rest of that viewing, "
        "with a gap between them. Slow drift can flatter it, and it says nothing of new viewers.",
        "a viewing with labelled segments of two kinds",
        _within,
    ),
    "sessions": Scheme(
        "Across one person's sessions",
        "Each viewing is scored by a model of the same viewer's other viewings.",
        "a viewer with at least two labelled viewings",
        _sessions,
    ),
}
