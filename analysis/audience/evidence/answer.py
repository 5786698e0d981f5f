"""The one answer that all lanes give together. Where the score shows no dip, the others lead."""

from collections.abc import Sequence

from analysis.audience import wording
from analysis.audience.evidence import words
from analysis.audience.evidence.order import strength
from analysis.audience.evidence.weighing import Weighed, holds, kind_of
from analysis.audience.lane_kinds import RETENTION, Test
from analysis.audience.moments import Moment
from analysis.audience.scan import ALPHA, MIN_VIEWERS
from analysis.audience.trust import Trust
from analysis.recordings.timeline import Segment

ONLY_WEAK = (
    "Nothing in the score is clear once all lanes are counted.",
    "Its possible moments may be chance.",
)


def leading(weighed: Weighed, trust: Trust) -> Moment | None:
    """The moment that the answer opens with, unless that is only about the score's peaks."""
    if dips := [each for each in weighed.firm if each.kind == "dip"]:
        return min(dips, key=lambda moment: moment.effect)
    others = [moment for moment in weighed.listed if moment.lane]
    losses = [moment for moment in others if holds(moment) < 0]
    return min(losses or others * (not trust.can_find_moments), key=strength, default=None)


def answer(weighed: Weighed, trust: Trust, segments: Sequence[Segment] = ()) -> list[str]:
    """As `wording.answer`: what matters most, and then perhaps one line more."""
    firm = weighed.firm
    only_weak = weighed.moments and not firm and not trust.drifts
    first, *rest = ONLY_WEAK if only_weak else wording.answer(firm, trust, segments)
    if first == wording.NOTHING_STANDS_OUT and (weighed.findings or weighed.levels):
        first = "No stretch of the curve is clearly above or below its average."
    lead, n_others = leading(weighed, trust), sum(bool(each.lane) for each in weighed.listed)
    if lead and lead.lane:
        place = ", ".join(filter(None, [words.span_of(lead), wording.during(lead, segments)]))
        rest = [words.NO_DIRECTION] * (not holds(lead)) + _more(n_others - 1)
        rest += [f"In the score: {first[0].lower()}{first[1:]}"] * bool(trust.n_viewers)
        first = f"F{place[1:]}, {words.clauses(lead)}."
    elif trust.can_find_moments:
        rest = ([words.sentence(lead)] if lead and words.is_borne_out(lead) else []) + rest
        rest += _more(n_others, " in other lanes", after=bool(firm))
    elif weighed.levels:
        return [" ".join(weighed.levels), "No one stretch stands out from the rest."]
    elif not trust.n_viewers or _searchable(weighed):
        first, *rest = _no_finding(weighed, trust) or [first, *rest]
    rest += weighed.levels
    return [first, " ".join(rest)] if rest else [first]


def _more(n: int, where: str = "", *, after: bool = True) -> list[str]:
    stand = "stretch stands" if n == 1 else "stretches stand"
    return [f"{n}{' more' * after} {stand} out{where}."] * bool(n)


def _searchable(weighed: Weighed) -> list[str]:
    """The lanes with enough in them for a lack of findings to mean something."""
    enough = (each.lane for each in weighed.lanes if each.n is None or each.n >= MIN_VIEWERS)
    return [key for key in enough if kind_of(key).test not in (Test.NONE, Test.SUPPORT)]


def _no_finding(weighed: Weighed, trust: Trust) -> list[str]:
    searched = _searchable(weighed)
    if trust.is_preview or not weighed.lanes:
        return []
    if not searched:
        few = f"That takes at least {MIN_VIEWERS}, with more than quiz answers."
        return ["Too few viewers to tell a real finding from chance.", few]
    shared = [
        each.title.lower()
        for each in weighed.lanes
        if each.lane in searched and kind_of(each.lane).test is Test.REACTION
        if each.p_value and each.p_value <= ALPHA / len(weighed.lanes)
    ]
    if shared:
        pattern = f"Viewers share a pattern of {words.listing(shared)}"
        return [f"{pattern}, but no one stretch stands out.", words.NO_DIRECTION]
    if searched == [RETENTION.key]:
        usual = "Drops in the first and last 4% are usual, and are not tested."
        return ["No drop in the imported retention stands out from its slow fall.", usual]
    return ["Nothing stands out in any lane.", "A small change could still show with more viewers."]
