"""The order in which a reader meets the moments. Pages and reports number them by it."""

from collections.abc import Iterable

from analysis.audience.evidence import words
from analysis.audience.evidence.weighing import is_weak
from analysis.audience.moments import Moment

TONES = ("dip", "peak", "reaction")


def worst_first(moments: Iterable[Moment]) -> list[Moment]:
    """Dips, then peaks, then reactions.

    Lanes share no unit, so within each the score's come first, by size, then the other lanes', and
    last those that may be chance.
    """
    return sorted(moments, key=_place)


def strength(moment: Moment) -> tuple[float, ...]:
    """Across lanes, the best borne out comes first, and then the one that concerns most people."""
    return -sum(map(words.is_clear, moment.evidence)), -moment.n_agree, moment.p_value


def _place(moment: Moment) -> tuple[float, ...]:
    size = strength(moment) if moment.lane else (-abs(moment.effect),)
    return TONES.index(words.tone(moment)), is_weak(moment), bool(moment.lane), *size
