"""Scoring a study, which trains itself from its calibration spans and labelled segments."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from analysis.methods.classifiers import CLASSIFIERS
from analysis.methods.examples import Examples
from analysis.methods.frozen import FrozenModel
from analysis.methods.method import Method
from analysis.methods.model import Model, check_classes, train, train_held_out
from analysis.methods.sessions import Layout, Session, Viewer, layout_of, lesson_of, prepare
from analysis.methods.starter import starter_trace
from analysis.methods.trace import Trace, make_trace

__all__ = ["StudyScores", "Trace", "Viewer", "score_study"]

NOTHING_TO_LEARN = (
    "The method {name} has nothing to learn from for this viewer. Give the viewing low and high "
    "calibration spans, or label segments of two kinds in a video that someone else has watched."
)


@dataclass(frozen=True)
class StudyScores:
    """By viewer's key: a trace, or a sentence on why there is none. `training_keys` trained."""

    traces: dict[str, Trace]
    problems: dict[str, str]
    training_keys: tuple[str, ...]


def score_study(
    viewers: Sequence[Viewer], method: Method, *, frozen: FrozenModel | None = None
) -> StudyScores:
    """Score each participant by a model that saw none of their labelled video seconds.

    With `frozen`, that model and its own settings score everyone, and nothing is trained.
    """
    if frozen:
        return StudyScores(*frozen.score(viewers, method), training_keys=())
    layout = layout_of(viewers, method)
    people = prepare(viewers, method, layout)
    traces, problems = {}, {}
    for session, trace in held_out_traces(people, method, layout, folds_for(method, len(people))):
        if trace is None and method.target == "attention":
            trace = starter_trace(session.viewer.features)
        if trace is None:
            problems[session.viewer.key] = NOTHING_TO_LEARN.format(name=method.name)
        else:
            traces[session.viewer.key] = trace
    taught = any(not trace.starter for trace in traces.values())
    teachers = [s.viewer.key for own in people for s in own if taught and _teaches(s)]
    return StudyScores(traces, problems, tuple(teachers))


def folds_for(method: Method, n_people: int) -> int:
    """A personal classifier holds out each person alone, while its sums for each are small."""
    is_cheap = CLASSIFIERS[method.classifier].adapt and not method.most_channels
    return n_people if is_cheap else min(n_people, method.max_folds)


def held_out_traces(
    people: Sequence[Sequence[Session]], method: Method, layout: Layout, n_folds: int
) -> Iterator[tuple[Session, Trace | None]]:
    check_classes(method, layout)
    lessons = [lesson_of(sessions, method) for sessions in people]
    for fold, model in train_held_out(lessons, method, layout, n_folds):
        for own in (people[person] for person in fold):
            for session in own:
                yield session, trace_with(model, session, own, method, layout)


def trace_with(
    model: Model | None, session: Session, own: Sequence[Session], method: Method, layout: Layout
) -> Trace | None:
    """The trace by `model` or, where that fails, by the calibration of the person's sessions."""
    if model and (trace := make_trace(session, method, model.adapted, own=model.is_personal)):
        return trace
    elsewhere = [each.calibration for each in own if each is not session]

    def from_calibration(calibration: Examples) -> Model | None:
        examples = (
            calibration
            if session.calibration.has_contrast
            else Examples.joined([calibration, *elsewhere])
        )
        trained = train([examples], method, layout)
        return trained and trained.adapted(calibration)

    return make_trace(session, method, from_calibration, own=True)


def _teaches(session: Session) -> bool:
    return bool(len(session.calibration) or session.is_labelled)
