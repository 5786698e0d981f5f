"""What the tests of an event analysis add up to. Every sentence and badge is read from here."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

from analysis.events.results import Results
from analysis.events.statistics import ALPHA, Row

# "window" is left out: every wave differs from one window to the next.
CLASS_EFFECTS = {"class": "level", "window × class": "shape"}


class Outcome(StrEnum):
    """Of one test. Those between the first and the last say why a small p is not enough."""

    CLEAR = "Clear"
    BORDERLINE = "Borderline"
    NOT_AFTER_CORRECTION = "Not after correction"
    NOT_CLEAR = "Not clear"
    UNTESTED = "No test"


def outcome_of(row: Row) -> Outcome:
    if row.get("p_value") is None:
        return Outcome.UNTESTED
    if not row["significant"]:
        return Outcome.NOT_AFTER_CORRECTION if row["p_value"] <= ALPHA else Outcome.NOT_CLEAR
    # An accuracy's test is one-sided, so it can pass while the printed interval holds chance.
    if "chance" in row and round(100 * (row["lower"] or 0)) <= round(100 * row["chance"]):
        return Outcome.BORDERLINE
    return Outcome.CLEAR


def clear_rows(results: Results, name: str, **wanted: str) -> list[Row]:
    return [row for row in results.rows(name, **wanted) if outcome_of(row) is Outcome.CLEAR]


@dataclass(frozen=True)
class Evoked:
    """One channel's three checks, which test different things. A difference needs them all.

    `overall` says how the classes differ over all windows at once, `pair` is the largest clear
    difference in one window, and `repeating` are the classes whose odd and even trials agree.
    """

    channel: str
    overall: list[str]
    pair: Row | None
    repeating: list[str]
    some_window: bool

    @classmethod
    def of(cls, results: Results, channel: str) -> Self:
        def clear(name: str) -> list[Row]:
            return clear_rows(results, name, channel=channel)

        repeating = [row["label"] for row in sorted(clear("odd_even"), key=lambda row: -row["r"])]
        effects = {row["effect"] for row in clear("anova")}
        pair = max(
            clear("post_hoc"),
            key=lambda row: (_repeats(row, repeating), abs(row["difference"])),
            default=None,
        )
        overall = [word for effect, word in CLASS_EFFECTS.items() if effect in effects]
        return cls(channel, overall, pair, repeating, bool(clear("window_anova")))

    @classmethod
    def strongest(cls, results: Results) -> Self:
        return max(
            (cls.of(results, channel) for channel in results.about["channels"]),
            key=lambda each: (each.rank, abs(each.pair["difference"]) if each.pair else 0),
        )

    @property
    def passed(self) -> tuple[bool, bool, bool]:
        repeats = _repeats(self.pair, self.repeating) if self.pair else bool(self.repeating)
        return bool(self.overall), bool(self.pair), repeats

    @property
    def differs(self) -> bool:
        return all(self.passed)

    @property
    def mixed(self) -> bool:
        return not self.differs and bool(self.overall or self.pair or self.some_window)

    @property
    def rank(self) -> int:
        return 3 if self.differs else 2 if self.mixed else int(bool(self.repeating))


def _repeats(pair: Row, repeating: list[str]) -> bool:
    return pair["first"] in repeating or pair["second"] in repeating
