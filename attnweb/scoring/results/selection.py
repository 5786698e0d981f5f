"""The viewers of a video whose average one reader may see: all of them, or a group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.ensemble import hide_thin_seconds
from analysis.audience.findings import is_preview
from analysis.audience.groups import Group, safe_to_show, split_by
from analysis.audience.lane_groups import guarded, safe_groups
from analysis.audience.lanes import LaneData, lane_data
from analysis.audience.segments import SegmentMean, segment_means
from analysis.audience.summary import QuizResult
from analysis.errors import InputError
from analysis.recordings.retention import Retention
from attnweb.scoring.results.audience import TIMING_NOTE, Audience, audience_of, fewest_viewers
from attnweb.scoring.results.models import Result, Trace
from attnweb.scoring.results.responses import answers_of, tally
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


@dataclass(frozen=True, eq=False)
class Selection:
    """`fewest` is the smallest number of viewers of whom the reader may see an average.

    `basis` is the key of the group that was chosen, or that the selected viewers are outside of.
    """

    video: Video
    audience: Audience
    fewest: int
    chosen: Group | None = None
    basis: str = ""

    @property
    def group(self) -> str:
        return self.chosen.key if self.chosen else ""

    @property
    def name(self) -> str:
        return f"{self.video.name} ({self.chosen.name})" if self.chosen else self.video.name

    @property
    def rows(self) -> Bools:
        """Which of the audience's viewers are selected. Those with a trace come first."""
        return self.chosen.members if self.chosen else np.ones(len(self.audience.viewers), bool)

    @cached_property
    def viewers(self) -> list[Session]:
        return list(compress(self.audience.viewers, self.rows))

    @cached_property
    def traces(self) -> list[Trace]:
        traces = self.audience.traces
        return list(compress(traces, self.rows)) if self.chosen else traces

    @property
    def codes(self) -> list[str]:
        return [trace.session.participant.code for trace in self.traces]

    @property
    def previews(self) -> list[bool]:
        """Which of the selected viewers nothing may be concluded from."""
        return [is_preview(trace) for trace in self.traces]

    @cached_property
    def scores(self) -> Floats:
        """Shape (selected viewers, seconds), without the seconds that the reader may not see."""
        return self.hide(self.array("score"))

    @property
    def enough(self) -> bool:
        """Whether the score can be shown."""
        return len(self.traces) >= self.fewest

    @property
    def has_answer(self) -> bool:
        """Whether any lane may have something to show."""
        return self.enough or len(self.viewers) >= self.fewest or self.retention is not None

    @property
    def retention(self) -> Retention | None:
        """It is another audience's, and so in no group."""
        return None if self.chosen else self.audience.retention

    @cached_property
    def lanes(self) -> list[LaneData]:
        """The selected viewers in each lane, without what the reader may not see."""
        lanes = lane_data(self.audience.series(self.fewest))
        if self.is_guarded_group:
            unseen = self.audience.unseen
            lanes = [guarded(e, self.all_groups, self.basis, unseen, self.fewest) for e in lanes]
        kept = (lane.only(self.rows, self.fewest) for lane in lanes)
        return [lane for lane in kept if lane.n_viewers]

    @property
    def is_guarded_group(self) -> bool:
        """Whether the reader could subtract these viewers from all to single someone out."""
        return bool(self.chosen) and self.fewest > 1

    @cached_property
    def answers(self) -> dict[str, dict[int, str]]:
        """By attribute or question, and then by participant's id."""
        return answers_of(self.video, [session.participant for session in self.audience.viewers])

    @cached_property
    def all_groups(self) -> list[Group]:
        people = [session.participant_id for session in self.audience.viewers]
        return [
            group
            for question, answers in self.answers.items()
            for group in split_by(question, [answers.get(person, "") for person in people])
        ]

    @cached_property
    def groups(self) -> list[Group]:
        """The groups that this reader may choose, each with the seconds of its score."""
        if self.fewest == 1:
            return self.all_groups
        audience, offered = self.audience, {}
        if len(audience.viewers) > len(audience.traces) or "watching" in audience.series_names:
            everyone = np.ones((len(audience.viewers), 1), bool)
            for group in safe_to_show(self.all_groups, everyone, self.fewest):
                offered[group.key] = replace(group, shown=np.zeros(audience.n_seconds, bool))
        if self.all_groups:
            scores = audience.for_all(audience.array())
            offered |= safe_groups(self.all_groups, scores, audience.unseen, self.fewest)
        return [offered[group.key] for group in self.all_groups if group.key in offered]

    @cached_property
    def segment_means(self) -> list[SegmentMean]:
        means = segment_means(self.scores, (each.span for each in self.video.segments.all()))
        return [replace(each, estimate=each.estimate.of_at_least(self.fewest)) for each in means]

    @cached_property
    def quiz(self) -> list[QuizResult]:
        if self.is_guarded_group:
            return []  # Few of those outside the group may have answered, and they would show.
        people = [session.participant_id for session in self.viewers]
        return tally(self.audience.quizzes, people, self.fewest)

    def array(self, name: str) -> Floats:
        """The selected rows of a stored array, with nothing hidden."""
        values = self.audience.array(name)
        return values[self.rows[: len(values)]] if self.chosen else values

    def hide(self, values: Floats) -> Floats:
        """Blanks what the reader may not see in `values` (selected viewers, seconds)."""
        if self.chosen and self.chosen.shown is not None:
            values = np.where(self.chosen.shown, values, np.nan)
        return hide_thin_seconds(values, self.fewest) if self.fewest > 1 else values

    def only(self, key: str) -> "Selection":
        if not key:
            return self
        found = next((group for group in self.groups if group.key == key), None)
        if found is None:
            # One message for both causes, or it would tell a designer that someone gave an answer.
            rule = f", or it would single out fewer than {self.fewest} viewers" * (self.fewest > 1)
            raise InputError(f"{self.video} has no such group{rule}. Choose one from the list.")
        return replace(self, chosen=found, basis=key)

    def everyone_else(self, group: Group) -> "Selection":
        rest = replace(group, answer=f"not {group.answer}", members=~group.members)
        return replace(self, chosen=rest, basis=group.key)

    def trace_of(self, session: Session) -> Trace | None:
        return next((trace for trace in self.traces if trace.session_id == session.pk), None)

    def notes(self) -> list[str]:
        doubted = len(self.viewers) >= self.fewest and self.audience.timing_in_doubt
        return self._score_notes() + [TIMING_NOTE] * doubted

    def _score_notes(self) -> list[str]:
        if not self.traces and self.has_answer:
            return []
        if not self.enough:
            what = "Scores" if self.has_answer else "Averages"
            return [f"{what} of fewer than {self.fewest} viewers are not shown."]
        return replace(self.audience, traces=self.traces).notes()


def select(
    video: Video, *, user: Any, group: str = "", result: Result | None = None
) -> Selection | None:
    """None while no lane has anything. With `user=None`, what a shared link may show."""
    audience = audience_of(video, result)
    if audience is None:
        return None
    fewest = video.study.min_viewers if user is None else fewest_viewers(user, video.study)
    return Selection(video, audience, fewest).only(group)


def select_all(study: Study, *, user: Any) -> Iterator[Selection]:
    """The audience of each video that has a curve, loaded one at a time."""
    return filter(None, (select(video, user=user) for video in study.videos.all()))
