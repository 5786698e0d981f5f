"""Any lane's findings in that lane's own words."""

from collections.abc import Sequence

from analysis.audience import wording
from analysis.audience.evidence import weighing
from analysis.audience.evidence.probe_check import BEFORE_S, ProbeCheck
from analysis.audience.evidence.testing import Reliability
from analysis.audience.evidence.weighing import Weighed, holds, is_weak, kind_of, lane_of
from analysis.audience.lane_kinds import RETENTION, Test
from analysis.audience.moments import Evidence, Moment
from analysis.audience.phrases import beside
from analysis.audience.scan import ALPHA, MIN_VIEWERS
from analysis.audience.trust import RELIABLE

VERDICT_LABELS = {
    weighing.SUPPORTS: "Supported by",
    weighing.DISAGREES: "Disagreeing",
    weighing.REACTS: "Changed too",
    weighing.UNCHANGED: "No clear change",
    weighing.TOO_LITTLE: "Too little data",
}
RELIABILITY_HELP = (
    "Reliability is how well random halves of a lane's viewers agree, from 0 to 1. p is how often "
    "viewers who share nothing would agree as much. Each p is for that lane alone."
)
FAILED_CHECK = (
    "Viewers' own answers do not confirm the score, so even a reliable curve may not show "
    "attention."
)
NO_DIRECTION = (
    "That is a shared reaction. It does not say whether the video held people or lost them."
)


def tone(moment: Moment) -> str:
    """`dip`, `peak` or `reaction`, for its colour and symbol."""
    return ("reaction", "peak", "dip")[holds(moment)] if moment.lane else moment.kind


def title(moment: Moment) -> str:
    if moment.lane or is_weak(moment):
        return f"{heading(moment)} {span_of(moment)}"
    return wording.moment_title(moment)


def heading(moment: Moment) -> str:
    if moment.lane:
        return kind_of(moment.lane).heading
    return f"Possible {moment.kind}" if is_weak(moment) else moment.kind.capitalize()


def describe(moment: Moment) -> str:
    if not moment.lane:
        # The odds of the score alone would contradict a weak moment's warning.
        odds = f" {wording.by_chance(moment.p_value)}" * is_weak(moment)
        return wording.describe_moment(moment).removesuffix(odds)
    kind, chance = kind_of(moment.lane), wording.by_chance(moment.p_value)
    if kind is RETENTION:
        fall = wording.points(-moment.effect)
        return f"The imported audience fell by {fall} points, faster than before or after. {chance}"
    if kind.test is Test.REACTION:
        return (
            f"{moment.n_agree} of {moment.n_viewers} viewers went that way. {NO_DIRECTION} {chance}"
        )
    usual = "before or after" if kind.test is Test.LEAVING else "in the rest of the video"
    return f"That is more than {usual}. {'' if kind.holds else NO_DIRECTION + ' '}{chance}"


def sentence(moment: Moment) -> str:
    """Such as "Attention dipped, 9 of 30 skipped, and 5 pressed I'm lost." """
    text = clauses(moment)
    return f"{text[0].upper()}{text[1:]}."


def is_borne_out(moment: Moment) -> bool:
    """Whether any other lane clearly changed there, whichever way."""
    return any(map(is_clear, moment.evidence))


def evidence_groups(moment: Moment) -> list[tuple[str, str, str]]:
    """For each verdict that some lane gave: its key, its label and those lanes' titles."""
    groups = []
    for verdict, label in VERDICT_LABELS.items():
        if titles := [kind_of(e.lane).title for e in moment.evidence if e.verdict == verdict]:
            groups.append((verdict, label, ", ".join(titles)))
    return groups


def reliability_figures(lane: Reliability) -> str:
    if lane.reliability is None or lane.p_value is None:
        return "–"
    p_value = "under 0.001" if lane.p_value < 0.001 else beside(lane.p_value, ALPHA, 3)
    return f"{beside(lane.reliability, RELIABLE)} (p {p_value})"


def describe_reliability(lane: Reliability, weighed: Weighed | None = None) -> str:
    """A lane's whole course and one stretch of it are tested apart. `weighed` reconciles them."""
    if lane.n is None:
        return "Imported, with no count of viewers"
    is_marked = weighed is not None and lane.lane in _marked_lanes(weighed)
    is_high = (lane.reliability or 0) >= RELIABLE
    if lane.p_value is not None and lane.p_value <= ALPHA:
        spread = ", but in no marked stretch" * (weighed is not None and not is_marked)
        return f"Viewers {'' if is_high else 'loosely '}share it{spread}"
    if is_marked:
        return "Clear only in the marked stretches"
    if lane.p_value is None:
        return "Too little to tell"
    return "High, but it could be chance" if is_high else "No more alike than by chance"


def other_lanes(weighed: Weighed) -> list[Reliability]:
    """For the table of lanes. The score has one figure of its own, beside its verdict."""
    return [each for each in weighed.lanes if each.lane not in ("attention", "score")]


def _marked_lanes(weighed: Weighed) -> set[str]:
    found = [*weighed.moments, *weighed.findings]
    cited = {each.lane for moment in found for each in moment.evidence if is_clear(each)}
    return cited | set(map(lane_of, found))


def describe_check(check: ProbeCheck) -> str:
    if check.auc is None or check.lower is None or check.upper is None:
        return (
            f"The score cannot be checked against the probes yet. That takes "
            f"{MIN_VIEWERS} viewers with a score who gave both answers."
        )
    told = {
        "told": "told",
        "did not tell": "did not clearly tell",
        "reversed": "went the wrong way, and did not tell",
    }[check.verdict]
    lower, upper = beside(check.lower, 0.5), beside(check.upper, 0.5)
    return (
        f"In this study, the score in the {BEFORE_S} seconds before a probe {told} “on the video” "
        f"from “elsewhere”: AUC {check.auc:.2f}, 95% interval {lower} to "
        f"{upper}, within {wording.count(check.n, 'viewer')}. 0.5 is chance."
    )


def check_notes(check: ProbeCheck | None) -> list[str]:
    """What must be said beside the curve."""
    failed = check is not None and check.verdict in ("did not tell", "reversed")
    return [f"{FAILED_CHECK} {describe_check(check)}"] if check and failed else []


def clauses(moment: Moment) -> str:
    rose = moment.kind in ("peak", "rise")
    own = Evidence(moment.lane, "", 1 if rose else -1, moment.n_agree, moment.n_viewers)
    agreeing = [
        own,
        *(e for e in moment.evidence if is_clear(e) and e.verdict != weighing.DISAGREES),
    ]
    against = [each for each in moment.evidence if each.verdict == weighing.DISAGREES]
    said: set[int] = set()
    parts = ([_clause(each, moment, said) for each in part] for part in (agreeing, against))
    return ", but ".join(listing(part) for part in parts if part)


def _clause(each: Evidence, moment: Moment, said: set[int]) -> str:
    """A whole that has been `said` once is not repeated."""
    kind = kind_of(each.lane, moment.measure)
    text = kind.rise if (each.effect or 0) > 0 else kind.fall
    again = each.n_viewers in said and kind.test is not Test.ANSWERS
    said |= {each.n_viewers} if "{count}" in text else set()
    return text.format(count=each.n_agree if again else f"{each.n_agree} of {each.n_viewers}")


def is_clear(evidence: Evidence) -> bool:
    return evidence.verdict not in (weighing.UNCHANGED, weighing.TOO_LITTLE)


def listing(parts: Sequence[str]) -> str:
    return " and ".join(parts) if len(parts) < 3 else f"{', '.join(parts[:-1])}, and {parts[-1]}"


def span_of(moment: Moment) -> str:
    return f"from {wording.clock(moment.start_s)} to {wording.clock(moment.end_s)}"
