"""Groups of viewers by an answer, and which of their averages can be shown to an outsider."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from analysis.arrays import Bools, Ints
from analysis.audience.phrases import one_line

MOST_NUMBERS = 5
MOST_ANSWERS = 20


@dataclass(frozen=True, eq=False)
class Group:
    """`members` has a flag for each viewer. `shown`, if set, has one for each second."""

    question: str
    answer: str
    members: Bools
    shown: Bools | None = None

    @property
    def key(self) -> str:
        return f"{self.question}={self.answer}"

    @property
    def name(self) -> str:
        return f"{one_line(self.question, 50)}: {one_line(self.answer, 40)}"

    @property
    def size(self) -> int:
        return int(self.members.sum())


def split_by(question: str, answers: Sequence[str]) -> list[Group]:
    """A group for each answer, given one per viewer ("" for none). Many numbers make two halves."""
    answers = _halves([" ".join(answer.split()) for answer in answers])
    folded = np.array([answer.casefold() for answer in answers])
    spellings = {answer.casefold(): answer for answer in sorted(answers, reverse=True)}
    commonest = Counter(filter(None, sorted(folded.tolist()))).most_common(MOST_ANSWERS)
    groups = [Group(question, spellings[key], folded == key) for key, _ in sorted(commonest)]
    return [group for group in groups if not group.members.all()]


def safe_to_show(
    groups: Sequence[Group], present: Bools, fewest: int, *, marks: Sequence[Bools] = ()
) -> list[Group]:
    """The groups, and their seconds, that tell nothing of fewer than `fewest` viewers.

    `present` (viewers, seconds) says who has a score. Averages can be subtracted from each other,
    so what is left of the audience, or of a group that holds another, must be large enough too.

    `marks`, of the same shape, say who paused, who did not, and so on. The groups in which a lone
    mark turns up would together name its maker, so each count of marks is none or large enough.
    """
    kinds = np.array([present, *marks])
    everyone = kinds.sum(axis=1)
    safe: list[tuple[Group, Ints]] = []
    for _, alike in groupby(groups, key=lambda group: group.question):
        earlier, left = list(safe), everyone
        for group in sorted(alike, key=lambda group: -group.size):
            n = kinds[:, group.members].sum(axis=1)
            shown = (n[0] >= fewest) & (everyone[0] - n[0] >= fewest)
            shown &= ~(_few(n, fewest) | _few(everyone - n, fewest) | _few(left - n, fewest))
            for other, other_n in earlier:
                if _nested(group.members, other.members):
                    shown &= ~_few(abs(n - other_n), fewest)
                if _nested(group.members, ~other.members):
                    shown &= ~_few(abs(everyone - other_n - n), fewest)
            if 2 * shown.sum() >= max(1, np.count_nonzero(everyone[0] >= fewest)):
                safe.append((replace(group, shown=shown), n))
                left = left - n * shown
    by_key = {group.key: group for group, _ in safe}
    return [by_key[group.key] for group in groups if group.key in by_key]


def _few(n: Ints, fewest: int) -> Bools:
    return np.any((n > 0) & (n < fewest), axis=0, keepdims=True)[0]


def _nested(first: Bools, second: Bools) -> bool:
    return not (first & ~second).any() or not (second & ~first).any()


def _halves(answers: list[str]) -> list[str]:
    try:
        numbers = {answer: float(answer.replace(",", ".")) for answer in answers if answer}
    except ValueError:
        return answers
    distinct = set(numbers.values())
    if len(distinct) <= MOST_NUMBERS or not all(map(math.isfinite, distinct)):
        return answers
    ordered = sorted(numbers[answer] for answer in answers if answer)
    cut = min(ordered[(len(ordered) - 1) // 2], sorted(distinct)[-2])
    low, high = f"up to {cut:g}", f"over {cut:g}"
    return [answer and (low if numbers[answer] <= cut else high) for answer in answers]
