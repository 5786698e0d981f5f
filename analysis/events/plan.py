"""The choices that must be the same for all sessions of a study, made from their events alone."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.errors import InputError
from analysis.events.event import CONTROL, Event
from analysis.events.evoked.cutting import has_quiet_gaps
from analysis.events.power.measuring import Lengths
from analysis.events.settings import MAX_CLASSES, Settings

# What the site itself logs during a viewing is no stimulus, unless it is asked for by name.
OWN_MARKERS = ("video: ", "calibration: ", "speller: ")
REST = re.compile(rf"\b(low|rest|relax\w*|baseline|control|easy|standard|{CONTROL})\b", re.I)


@dataclass(frozen=True)
class Plan:
    """`classes` begins with the one that the others are compared with."""

    classes: tuple[str, ...]
    baseline: bool
    lengths: Lengths
    notes: tuple[str, ...]

    @classmethod
    def of(cls, sessions: Sequence[Sequence[Event]], settings: Settings) -> Self:
        counts = Counter(event.label for events in sessions for event in events if event.onset)
        classes, notes = _classes(counts, settings)
        chosen = [of_classes(events, classes) for events in sessions]
        onsets = [[event for event in events if event.onset] for events in chosen]
        durations_s = np.array([event.duration_s for events in onsets for event in events])
        gaps_s = np.concatenate([np.diff([event.time_s for event in events]) for events in onsets])
        baseline = settings.subtracts_baseline(np.concatenate(list(map(has_quiet_gaps, chosen))))
        return cls(classes, baseline, Lengths.suiting(durations_s, gaps_s, settings), notes)

    @property
    def rest(self) -> str:
        return self.classes[0]

    @property
    def course_reference(self) -> str:
        """The rest class, where events are states; empty for the time before each event."""
        return self.rest if self.lengths.lasting and len(self.classes) > 1 else ""


def of_classes(events: Sequence[Event], classes: Sequence[str]) -> list[Event]:
    return sorted((e for e in events if e.label in classes), key=lambda event: event.time_s)


def _classes(counts: Counter[str], settings: Settings) -> tuple[tuple[str, ...], tuple[str, ...]]:
    found = [label for label, _ in counts.most_common() if not label.startswith(OWN_MARKERS)]
    named = [*filter(None, [settings.rest]), *settings.classes]
    if missing := [label for label in named if label not in counts]:
        listed = ", ".join(f"“{label[:40]}”" for label in found[:12]) or "none"
        raise InputError(f"No event has the class “{missing[0]}”. The classes are: {listed}.")
    if not (found or named):
        raise InputError("The viewings have no events of this kind. Choose another source.")
    wanted = list(dict.fromkeys(named if settings.classes else named + found))
    classes = wanted[:MAX_CLASSES]
    rest = settings.rest or next(filter(REST.search, classes), classes[0])
    notes = []
    if len(wanted) > MAX_CLASSES:
        notes.append(f"Of {len(wanted)} classes, the {MAX_CLASSES} most frequent are analysed.")
    if len(classes) == 1:
        notes.append("There is only one class. To compare it, add the moments between events.")
    return (rest, *(label for label in classes if label != rest)), tuple(notes)
