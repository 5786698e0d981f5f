"""Reads stored curves, as far as the reader's role allows."""

import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
from django.db.models import Q

from analysis.arrays import Bools, Floats
from analysis.audience.conduct import quiz_series
from analysis.audience.lane_groups import unseen_seconds
from analysis.methods.inclusion import EXCLUDE
from analysis.methods.targets import measure_of
from analysis.recordings.retention import Retention
from attnweb.base.core.files import read_bytes
from attnweb.scoring.results.models import Curves, Result, Trace
from attnweb.study.questionnaires.findings import Quiz, quiz_results
from attnweb.study.studies import access
from attnweb.study.studies.models import Role, Study
from attnweb.study.studies.settings import Settings, settings_of
from attnweb.study.videos.models import Video
from attnweb.study.videos.retention import retention_of
from attnweb.study.viewings.models import Session

FROZEN_NOTE = (
    "A saved model scored this curve. It was trained on other recordings and learnt nothing from "
    "this study's labels, so it may suit these viewers, headsets or videos less well."
)
TIMING_NOTE = (
    "Some viewers' timing is in doubt, so a moment may lie earlier or later than shown. A clock or "
    "a recording was faulty. A researcher can see whose under Recordings, and leave them out."
)
# Slow to decode for hundreds of viewers, and no average needs them.
UNREAD = ("plays", "later_spans", "ratings", "lanes", "created_at")


@dataclass(frozen=True)
class Audience:
    """Everyone in any lane of one video. It may have no traces at all."""

    curves: Curves
    traces: list[Trace]
    stored: Callable[[str], Floats]
    unscored: Sequence[Session] = ()

    def array(self, name: str = "score") -> Floats:
        """`score`, `raw` (without baseline) or `muscle`, with a row for each trace."""
        return self.stored(name)

    @cached_property
    def viewers(self) -> list[Session]:
        """Those with a trace, then those with stored lanes, then those with only a quiz."""
        stored = [*(trace.session for trace in self.traces), *self.unscored]
        asked = {person for quiz in self.quizzes for person in quiz.right}
        asked -= {session.participant_id for session in stored}
        others = self.curves.video.sessions.filter(participant__in=asked).exclude(inclusion=EXCLUDE)
        return [*stored, *others.select_related("participant")]

    @cached_property
    def quizzes(self) -> list[Quiz]:
        return quiz_results(self.curves.video)

    @cached_property
    def retention(self) -> Retention | None:
        return retention_of(self.curves.video)

    @property
    def n_seconds(self) -> int:
        return int(self.array().shape[1])

    def for_all(self, values: Floats) -> Floats:
        """With rows of NaN added for the viewers after the last one that it has."""
        n_missing = len(self.viewers) - len(values)
        return np.pad(values, ((0, n_missing), (0, 0)), constant_values=np.nan)

    @cached_property
    def unseen(self) -> Bools:
        names = {name: place for place, name in enumerate(self.series_names)}
        conduct = {
            name: self.for_all(self.stored(f"series_{names[name]}"))
            for name in names.keys() & {"watching", "skipped"}
        }
        return unseen_seconds(conduct, (len(self.viewers), self.n_seconds))

    def series(self, fewest: int = 1) -> dict[str, Floats]:
        """By name, arrays with a row for each viewer. A question needs `fewest` answers."""
        names = enumerate(self.series_names)
        series = {name: self.for_all(self.stored(f"series_{place}")) for place, name in names}
        people = [session.participant_id for session in self.viewers]
        questions = [
            (quiz.start_s, quiz.end_s, np.array([quiz.right.get(p, np.nan) for p in people], float))
            for quiz in self.quizzes
            if len(quiz.right.keys() & people) >= fewest
        ]
        if questions:
            series["quiz"] = quiz_series(questions, (len(people), self.n_seconds))
        return series

    @property
    def measure(self) -> str:
        return measure_of(Settings(**self.curves.result.settings).target)

    @property
    def series_names(self) -> list[str]:
        """The name of each further array: `series_0`, `series_1` and so on."""
        try:
            return [str(name) for name in self.stored("series")]
        except KeyError:
            return []

    @cached_property
    def timing_in_doubt(self) -> bool:
        """Of anyone in the whole audience. Said of a group, it could point to a person."""
        doubted = Q(visit__doubts__0__isnull=False) | Q(
            recordings__summary__doubts__0__isnull=False
        )
        ids = set(self.curves.video.sessions.filter(doubted).values_list("pk", flat=True))
        return bool(ids) and any(session.pk in ids for session in self.viewers)

    def notes(self) -> list[str]:
        """What a reader must know beside the curve."""
        from analysis.audience.wording import curve_notes

        notes = [FROZEN_NOTE] if self.curves.result.settings.get("frozen_model") else []
        return notes + curve_notes(self.measure, self.traces)


def fewest_viewers(user: Any, study: Study) -> int:
    """The smallest audience whose average this user may see."""
    return 1 if access.has_role(user, study, Role.RESEARCHER) else study.min_viewers


def current_result(study: Study) -> Result | None:
    """The result of the study's settings. After an upgrade changes a preset, its latest result."""
    settings = settings_of(study)
    result = study.results.filter(key=settings.key).first()
    if result or study.method_settings or study.frozen_model:
        return result
    same_inputs = {"settings__channels": settings.channels, "settings__frozen_model": ""}
    return study.results.filter(method=study.method, **same_inputs).first()


def audience_of(video: Video, result: Result | None = None) -> Audience | None:
    try:
        return _load(video, result or current_result(video.study))
    except FileNotFoundError:  # A worker replaced the result between two of our reads.
        return _load(video, result or current_result(video.study))


def _load(video: Video, result: Result | None) -> Audience | None:
    curves = video.curves.filter(result=result).select_related("result").first()
    if curves is None:
        return None
    unread = [f"session__{name}" for name in UNREAD]
    traces = list(curves.traces.select_related("session__participant").defer(*unread))
    stored = np.load(io.BytesIO(read_bytes(curves.file)), allow_pickle=False)
    array, ids = cache(stored.__getitem__), stored.get("unscored", np.empty(0)).tolist()
    unscored = video.sessions.select_related("participant").defer(*UNREAD).in_bulk(ids)
    if len(traces) + len(unscored) < len(array("score")) + len(ids):
        raise FileNotFoundError("The curves were replaced while they were read.")
    return Audience(curves, traces, array, [unscored[pk] for pk in ids])
