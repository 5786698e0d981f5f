"""A comparison in plain words. Every statement is of the second side against the first."""

import math
from dataclasses import dataclass

from analysis.audience.comparison import Comparison, Difference
from analysis.audience.lane_kinds import RETENTION, LaneKind, score_kind
from analysis.audience.phrases import count, points

MOST_NAMED = 3
# What a lower and a higher value are, by lane.
CLAUSES = {
    "watching": ("fewer viewers kept watching", "more viewers kept watching"),
    "skipped": ("viewers skipped less", "viewers skipped more"),
    "replayed": ("viewers replayed less", "viewers replayed more"),
    "paused": ("viewers paused less", "viewers paused more"),
    "hidden": ("viewers switched away less", "viewers switched away more"),
    "wandering": ("minds wandered less", "minds wandered more"),
    "lost": ("viewers felt lost less often", "viewers felt lost more often"),
    "quiz": ("the quiz went worse", "the quiz went better"),
}
ONLY_PREVIEW = (
    "No answer yet: an unproven starter model scored too many of these viewers, so the curves are "
    "a preview."
)
TOO_LITTLE = "There is too little to compare: each side needs at least two viewers who differ."
NO_SHARED_LANE = "The two sides were not measured in any common way, so they cannot be compared."
UNTESTED = "the curves have no count of viewers, so their difference cannot be tested."
CENTRED = "each viewer is set against their own average, so only segments can be compared."


@dataclass(frozen=True)
class Verdict:
    """`tone` is `peak` for better, `dip` for worse, `reaction` for neither, or empty if unclear."""

    label: str
    tone: str = ""


def headline(found: Comparison) -> list[str]:
    """Sentences without figures: the segments that clearly differ, and then the whole video."""
    lines = [
        _sentence(found, higher, names)
        for higher in ((False, True) if _kind(found).holds < 0 else (True, False))
        if (names := [n for n, d in found.segments.items() if d.clear and (d.mean > 0) == higher])
    ]
    if found.kind and found.kind.style == "change":
        return lines or _for_centred(found)
    if found.overall.clear:
        return [*lines, _also_overall(found)] if lines else _only_overall(found)
    if math.isnan(found.overall.p_value):
        return lines or [_why_unknown(found)]
    if lines:
        return [
            *lines,
            "Over the whole video, with the rest counted in, there is no clear difference.",
        ]
    sides = "the two cuts" if found.of_cuts else f"“{found.second_name}” and “{found.first_name}”"
    what = f"“{found.kind.title}”" if found.kind else _kind(found).title.lower()
    return [
        f"There is no clear difference in {what} between {sides}.",
        "More viewers could still show one.",
    ]


def direction(found: Comparison) -> str:
    if found.of_cuts:
        return "Differences are the new cut minus the old."
    return f"Differences are “{found.second_name}” minus “{found.first_name}”."


def verdict(found: Comparison, difference: Difference) -> Verdict:
    if difference.clear:
        holds = _kind(found).holds * (1 if difference.mean > 0 else -1)
        if holds:
            return Verdict("Better", "peak") if holds > 0 else Verdict("Worse", "dip")
        return Verdict("Higher" if difference.mean > 0 else "Lower", "reaction")
    if math.isnan(difference.p_value):
        return Verdict("No difference" if _is_same(difference) else "Too little data")
    return Verdict("Too early to say" if _leans(difference) else "No clear difference")


def figures(difference: Difference) -> str:
    """Such as "+6 points, 95% interval +1 to +11", and why that is not clear if it seems to be."""
    if math.isnan(difference.mean):
        return "too few viewers for a figure"
    size = _signed(difference.mean)
    size += " point" if size in ("+1", "−1") else " points"
    if math.isnan(difference.lower):
        return size
    size += f", 95% interval {_signed(difference.lower)} to {_signed(difference.upper)}"
    if difference.n_preview and not difference.clear:
        return f"{size}; a difference must also hold without the previews"
    if _leans(difference):
        return f"{size}; with several comparisons at once, a gap like this can still be chance"
    return size


def describe_difference(
    difference: Difference, first_name: str, second_name: str, *, verb: str = "scored"
) -> str:
    if math.isnan(difference.p_value):
        return ONLY_PREVIEW if difference.n_preview else TOO_LITTLE
    if not difference.clear:
        return (
            f"“{second_name}” does not differ clearly from “{first_name}” ({figures(difference)})."
        )
    side = "higher" if difference.mean > 0 else "lower"
    return f"“{second_name}” {verb} {side} than “{first_name}” ({figures(difference)})."


def describe_comparison(found: Comparison) -> str:
    """The whole video's difference, with its figures."""
    names = found.first_name, found.second_name
    if found.kind is None:
        return describe_difference(found.overall, *names)
    if found.kind is RETENTION or found.kind.style == "change":
        return f"{found.kind.line}: {UNTESTED if found.kind is RETENTION else CENTRED}"
    return f"{found.kind.line}: {describe_difference(found.overall, *names, verb='is')}"


def _kind(found: Comparison) -> LaneKind:
    return found.kind or score_kind(found.measure)


def _clause(found: Comparison, higher: bool) -> str:
    kind = _kind(found)
    if kind.key in CLAUSES:
        return CLAUSES[kind.key][higher]
    return f"{kind.title[0].lower()}{kind.title[1:]} was {'higher' if higher else 'lower'}"


def _sentence(found: Comparison, higher: bool, names: list[str]) -> str:
    """With no `names` of segments, it is of the whole video."""
    clause = _clause(found, higher)
    if not found.of_cuts:
        sides = f"in “{found.second_name}” than in “{found.first_name}”"
        where = f"during {_listed(names)}" if names else "overall"
        return f"{clause[0].upper()}{clause[1:]} {sides}, {where}."
    where = f"in {_listed(names)}" if names else "overall"
    if _kind(found).key == "attention":
        return f"The new cut held attention {'better' if higher else 'less well'} {where}."
    return f"In the new cut, {clause} {where}."


def _only_overall(found: Comparison) -> list[str]:
    tested = any(not math.isnan(each.p_value) for each in found.segments.values())
    alone = "That counts every second; no segment differs clearly on its own."
    return [_sentence(found, found.overall.mean > 0, []), *[alone] * tested]


def _also_overall(found: Comparison) -> str:
    higher = found.overall.mean > 0
    agrees = any(each.clear and (each.mean > 0) == higher for each in found.segments.values())
    lead = "Over the whole video" if agrees else "Even so, over the whole video"
    side = "the new cut" if found.of_cuts else f"“{found.second_name}”"
    return f"{lead}, {_clause(found, higher)} in {side}."


def _for_centred(found: Comparison) -> list[str]:
    if any(not math.isnan(each.p_value) for each in found.segments.values()):
        return [f"No segment differs clearly in {_kind(found).title.lower()}."]
    return [describe_comparison(found)]


def _why_unknown(found: Comparison) -> str:
    if found.kind is RETENTION:
        return describe_comparison(found)
    if found.overall.n_preview:
        return ONLY_PREVIEW
    if _is_same(found.overall):
        return f"There is no difference in “{_kind(found).title}”."
    return TOO_LITTLE


def _listed(names: list[str]) -> str:
    quoted = [f"“{name}”" for name in names]
    if len(quoted) > MOST_NAMED:
        quoted[MOST_NAMED - 1 :] = [count(len(quoted) - MOST_NAMED + 1, "more segment")]
    return " and ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))


def _leans(difference: Difference) -> bool:
    return not difference.clear and difference.lower * difference.upper > 0


def _is_same(difference: Difference) -> bool:
    return difference.mean == 0 and min(difference.first.n, difference.second.n) > 1


def _signed(value: float) -> str:
    """A figure near 0 keeps its sign, since which side of 0 it lies on is what is read."""
    if 0 < abs(value) <= 0.005:
        return f"{math.copysign(max(100 * abs(value), 0.1), value):+.1f}".replace("-", "−")
    return points(value, signed=True)
