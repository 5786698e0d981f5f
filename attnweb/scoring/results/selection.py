"""The viewers of a video whose average one reader may see: all of them, or a group."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from analysis.arrays import Bools, Floats
from analysis.audience.ensemble import hide_thin_seconds
from analysis.audience.findings import is_preview
from analysis.audience.groups import Group, safe_to_show, split_by
from analysis.audience.segments import SegmentMean, segment_means
from analysis.audience.summary import QuizResult
from analysis.errors import InputError
from attnweb.scoring.results.audience import Audience, audience_of, fewest_viewers
from attnweb.scoring.results.models import Result, Trace
from attnweb.scoring.results.responses import answers_of, quiz_of
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


@dataclass(frozen=True, eq=False)
class Selection:
    """`fewest` is the smallest number of viewers of whom the reader may see an average."""

    video: Video
    audience: Audience
    fewest: int
    chosen: Group | None = None

    @property
    def group(self) -> str:
        return self.chosen.key if self.chosen else ""

    @property
    def name(self) -> str:
        return f"{self.video.name} ({self.chosen.name})" if self.chosen else self.video.name

    @property
    def rows(self) -> Bools:
        """Which of the audience's viewers are selected."""
        return self.chosen.members if self.chosen else np.ones(len(self.audience.traces), bool)

    @cached_property
    def traces(self) -> list[Trace]:
        return [trace for trace, kept in zip(self.audience.traces, self.rows, strict=True) if kept]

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
        return len(self.traces) >= self.fewest

    @property
    def is_guarded_group(self) -> bool:
        """Whether the reader could subtract these viewers from all to single someone out."""
        return bool(self.chosen) and self.fewest > 1

    @cached_property
    def answers(self) -> dict[str, dict[int, str]]:
        """By attribute or question, and then by participant's id."""
        return answers_of(self.video, [each.session.participant for each in self.audience.traces])

    @cached_property
    def groups(self) -> list[Group]:
        """The groups that this reader may choose."""
        people = [trace.session.participant_id for trace in self.audience.traces]
        groups = [
            group
            for question, answers in self.answers.items()
            for group in split_by(question, [answers.get(person, "") for person in people])
        ]
        if self.fewest > 1:
            return safe_to_show(groups, np.isfinite(self.audience.array()), self.fewest)
        return groups

    @cached_property
    def segment_means(self) -> list[SegmentMean]:
        means = segment_means(self.scores, (each.span for each in self.video.segments.all()))
        return [replace(each, estimate=each.estimate.of_at_least(self.fewest)) for each in means]

    @cached_property
    def quiz(self) -> list[QuizResult]:
        if self.is_guarded_group:
            return []  # Few of those outside the group may have answered, and they would show.
        people = [trace.session.participant_id for trace in self.traces]
        return quiz_of(self.video, people, self.fewest)

    def array(self, name: str) -> Floats:
        """The selected rows of a stored array, with nothing hidden."""
        values = self.audience.array(name)
        return values[self.rows] if self.chosen else values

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
        return replace(self, chosen=found)

    def everyone_else(self, group: Group) -> "Selection":
        rest = replace(group, answer=f"not {group.answer}", members=~group.members)
        return replace(self, chosen=rest)

    def trace_of(self, session: Session) -> Trace | None:
        return next((trace for trace in self.traces if trace.session_id == session.pk), None)

    def notes(self) -> list[str]:
        if not self.enough:
            return [f"Averages of fewer than {self.fewest} viewers are not shown."]
        return replace(self.audience, traces=self.traces).notes()


def select(
    video: Video, *, user: Any, group: str = "", result: Result | None = None
) -> Selection | None:
    """None while the video has no curve. With `user=None`, what a shared link may show."""
    audience = audience_of(video, result)
    if audience is None:
        return None
    fewest = video.study.min_viewers if user is None else fewest_viewers(user, video.study)
    return Selection(video, audience, fewest).only(group)


def select_all(study: Study, *, user: Any) -> Iterator[Selection]:
    """The audience of each video that has a curve, loaded one at a time."""
    return filter(None, (select(video, user=user) for video in study.videos.all()))
