"""Trials with what was measured in them, and the count of those that were lost."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.arrays import Bools, Floats, Ints
from analysis.events.event import Event
from analysis.events.signals import Fault
from analysis.events.statistics import FEWEST_PEOPLE, Row
from analysis.statistics import mean_present

COLUMNS = ("labels", "faults", "people", "runs", "groups", "spans_s")


@dataclass(frozen=True, eq=False)
class Trials:
    """One entry for each trial, in order of time within its run. `faults` is empty if it is good.

    `values` holds an array for each channel or other key, with trials on its first axis.
    """

    labels: np.ndarray
    faults: np.ndarray
    people: np.ndarray
    runs: np.ndarray
    groups: np.ndarray
    spans_s: Floats
    values: dict[str, Floats]

    @classmethod
    def of(cls, events: Sequence[Event], spans_s: Floats, faults: np.ndarray, who: "Who") -> Self:
        def text(values: Sequence[str]) -> np.ndarray:
            return np.array(values, dtype=object)

        groups = [f"{who.run}/{event.group or event.time_s}" for event in events]
        people, runs = (text([name] * len(events)) for name in (who.participant, who.run))
        return cls(text([e.label for e in events]), faults, people, runs, text(groups), spans_s, {})

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """A key that a part lacks is NaN for its trials."""
        shapes = {key: values.shape[1:] for part in parts for key, values in part.values.items()}
        values = {
            key: np.concatenate(
                [p.values.get(key, np.full((len(p), *shape), np.nan, np.float32)) for p in parts]
            )
            for key, shape in shapes.items()
        }
        columns = {name: np.concatenate([getattr(p, name) for p in parts]) for name in COLUMNS}
        return cls(**columns, values=values)

    def __len__(self) -> int:
        return len(self.labels)

    def rows(self, rows: Bools | Ints) -> Self:
        columns = {name: getattr(self, name)[rows] for name in COLUMNS}
        values = {key: values[rows] for key, values in self.values.items()}
        return type(self)(**columns, values=values)

    @property
    def kept(self) -> Self:
        return self.rows(self.faults == "")

    @property
    def participants(self) -> list[str]:
        return sorted(set(self.people))

    @property
    def by_people(self) -> bool:
        """Whether people, and not trials, are the unit of tests and intervals."""
        return len(self.participants) >= FEWEST_PEOPLE

    def each_person(self) -> Iterator[tuple[str, Self]]:
        return ((person, self.rows(self.people == person)) for person in self.participants)

    def units(self, values: Floats, label: str) -> Floats:
        """The class's `values`: one row for each of `participants`, or else for each trial."""
        values, people = values[self.labels == label], self.people[self.labels == label]
        if not self.by_people:
            return values
        return np.array([mean_present(values[people == p], 0) for p in self.participants])


@dataclass(frozen=True)
class Who:
    """`run` names one recording of the participant."""

    participant: str = ""
    run: str = ""


def loss_rows(trials: Trials, classes: Sequence[str]) -> Iterator[Row]:
    for label in classes:
        counts = Counter(trials.faults[trials.labels == label])
        n_trials = counts.total()
        lost_share = 1 - counts[""] / n_trials if n_trials else np.nan
        totals = {"n_trials": n_trials, "n_kept": counts[""], "lost_share": lost_share}
        yield {"label": label, **totals, **{fault.value: counts[fault] for fault in Fault}}


def losses_differ(rows: Sequence[Row]) -> bool:
    """Whether rejection itself tells the classes apart, which biases every comparison."""
    from scipy.stats import chi2_contingency

    rows = [row for row in rows if row["n_trials"]]
    if len(rows) < 2 or np.ptp([row["lost_share"] for row in rows]) < 0.1:
        return False
    counts = [(row["n_kept"], row["n_trials"] - row["n_kept"]) for row in rows]
    return bool(chi2_contingency(counts).pvalue < 0.05)


def has_wrong_length(events: Sequence[Event], shortest_s: float, longest_s: float) -> Bools:
    durations_s = np.array([event.duration_s for event in events])
    return (durations_s < shortest_s - 1e-9) | (durations_s > (longest_s or np.inf) + 1e-9)
