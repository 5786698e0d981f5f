"""What is said of each moment: its measures, and things to try."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from analysis.audience.content.measures import Measure, measures_of
from analysis.audience.content.observations import Content
from analysis.audience.content.stretches import Stretch
from analysis.audience.content.suggestions import Suggestion, suggestions_for
from analysis.audience.moments import Moment

CAVEAT = (
    "Each measure is set against the rest of this video. None shows why viewers reacted. "
    "Suggestions follow Brame (2016) and are only things to try."
)


@dataclass(frozen=True)
class Observed:
    """`notes` say what is not measured, and why."""

    measures: Sequence[Measure] = ()
    suggestions: Sequence[Suggestion] = ()
    notes: Sequence[str] = ()

    @property
    def standing_out(self) -> list[Measure]:
        return [each for each in self.measures if each.stands_out]

    @property
    def unremarkable(self) -> list[Measure]:
        return [each for each in self.measures if not each.stands_out]

    @property
    def is_measured(self) -> bool:
        return any(each.value is not None for each in self.measures)

    @property
    def caveat(self) -> str:
        return CAVEAT


def observe_moments(content: Content, moments: Iterable[Moment]) -> list[Observed]:
    """One for each moment, in order."""
    observed = []
    for moment in moments:
        measures = measures_of(content, Stretch(moment.start_s, moment.end_s))
        observed.append(Observed(measures, suggestions_for(moment, measures), content.notes))
    return observed
