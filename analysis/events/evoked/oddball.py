"""Whether runs of one person hold a response to a target marker."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.events.event import Event, marker_events
from analysis.events.evoked.cutting import cut_evoked, evoked_times_s, has_quiet_gaps
from analysis.events.evoked.detection import FEWEST_PER_CLASS, detect
from analysis.events.evoked.tables import evoked_tables
from analysis.events.settings import Settings
from analysis.events.signals import Signals
from analysis.events.statistics import ALPHA, CORRECTIONS, Row
from analysis.events.timing import recording_slack, rounding_slack, timing_warning
from analysis.events.trials import Trials, Who, loss_rows, losses_differ
from analysis.events.wording import UNEVEN_LOSSES
from analysis.recordings.recording import Recording
from analysis.statistics import mean_present
from analysis.tables import parse_number

CLASSES = OTHER, TARGET = "other", "target"
MOST_CHANNELS = 16


@dataclass(frozen=True)
class Question:
    """With no `others`, every other marker that recurs counts. `shuffle_seed` gives a control."""

    target: str
    others: Sequence[str] = ()
    settings: Settings = field(default_factory=Settings)
    shuffle_seed: int | None = None


def analyse_oddball(
    runs: Sequence[tuple[str, Recording]], question: Question
) -> tuple[dict[str, Any], dict[str, list[Row]]]:
    """The summary and the tables, for runs given with their names."""
    _check_distinct(runs)
    settings, events = question.settings, list(_classed_events(runs, question))
    quiet = np.concatenate([has_quiet_gaps(each) for each in events])
    baseline = settings.subtracts_baseline(quiet)
    waves, features, notes = _cut(runs, events, settings, baseline)
    kept = features.kept
    found = detect(kept, kept.labels == TARGET)
    losses = list(loss_rows(waves, CLASSES))
    tables = evoked_tables(waves.kept, CLASSES, settings, baseline=baseline, group_of={})
    slacks = [slack for _, recording in runs for slack in recording_slack(recording)]
    slacks += [slack for each in events for slack in rounding_slack(each)]
    warnings = [timing_warning(slacks), UNEVEN_LOSSES if losses_differ(losses) else "", *notes]
    summary = {
        **vars(found),
        "chance": 0.5,
        "significant": found.p_value <= ALPHA,
        "shuffled": question.shuffle_seed is not None,
        "n_runs": len(set(kept.runs)),
        "channels": list(kept.values),
        "trials": losses,
        "peak": _peak(waves.kept, settings),
        "odd_even": tables["odd_even"],
        "differences": [row for row in tables["post_hoc"] if row["significant"]],
        "correction": CORRECTIONS[settings.correction],
        "warnings": [warning for warning in warnings if warning],
    }
    return summary, tables | {"losses": [{"analysis": "evoked", **row} for row in losses]}


def _check_distinct(runs: Sequence[tuple[str, Recording]]) -> None:
    seen: dict[bytes, str] = {}
    for name, recording in runs:
        key = hashlib.sha256(b"".join(c.samples.tobytes() for c in recording.channels)).digest()
        if key in seen:
            raise InputError(f"{seen[key]} and {name} are the same run, so it cannot be held out.")
        seen[key] = name


def _classed_events(
    runs: Sequence[tuple[str, Recording]], question: Question
) -> Iterator[list[Event]]:
    marked = [marker_events(recording) for _, recording in runs]
    counts = Counter(event.label for events in marked for event in events)
    recurring = [label for label, count in counts.items() if count >= FEWEST_PER_CLASS]
    others = [label for name in question.others for label in _matching(name, counts)] or recurring
    classes = dict.fromkeys(others, OTHER) | dict.fromkeys(
        _matching(question.target, counts), TARGET
    )
    if OTHER not in classes.values():
        raise InputError("There is no other marker to compare the target with.")
    rng = np.random.default_rng(question.shuffle_seed)
    for events in marked:
        events = [event for event in events if event.label in classes]
        labels = [classes[event.label] for event in events]
        if question.shuffle_seed is not None:
            rng.shuffle(labels)
        yield [replace(event, label=label) for event, label in zip(events, labels, strict=True)]


def _matching(name: str, counts: Counter[str]) -> list[str]:
    if not counts:
        raise InputError("The recording has no markers, so there are no events to analyse.")
    if name in counts:
        return [name]
    if alike := [label for label in counts if _plain(label) == _plain(name)]:
        return alike
    listed = ", ".join(f"{label[:40]!r} ×{count}" for label, count in counts.most_common(12))
    raise InputError(f"There is no marker {name!r}. The markers are: {listed}.")


def _plain(label: str) -> str | float:
    """`2.0` is the marker 2, and `s2` is BrainVision's `S  2`."""
    with suppress(InputError):
        return parse_number(label)
    return "".join(label.casefold().split())


def _cut(
    runs: Sequence[tuple[str, Recording]],
    events: Iterable[list[Event]],
    settings: Settings,
    baseline: bool,
) -> tuple[Trials, Trials, list[str]]:
    """One run that cannot be used never stops the others."""
    cuts, notes = [], []
    for number, ((name, recording), own) in enumerate(zip(runs, events, strict=True)):
        try:
            if not own:
                raise InputError("It has none of these markers.")
            names, blinks = settings.channels, settings.blinks
            signals = Signals.of(recording, names, blinks=blinks, most=MOST_CHANNELS)
        except InputError as error:
            notes.append(f"{name} is left out. {error}")
            continue
        notes += [f"{name}: {note}" for note in signals.notes]
        cuts.append(cut_evoked(signals, own, settings, Who(run=str(number)), baseline=baseline))
    if not cuts:
        raise InputError(notes[0])
    return Trials.joined([c[0] for c in cuts]), Trials.joined([c[1] for c in cuts]), notes


def _peak(waves: Trials, settings: Settings) -> Row:
    """Where target minus other is largest. It is picked from the data, so it has no test."""
    times_s, targets = evoked_times_s(settings), waves.labels == TARGET
    gaps = [
        mean_present(w[targets], 0) - mean_present(w[~targets], 0) for w in waves.values.values()
    ]
    row, at = np.unravel_index(np.nanargmax(np.abs(gaps) * (times_s > 0)), np.shape(gaps))
    return {"channel": list(waves.values)[row], "time_s": times_s[at], "difference": gaps[row][at]}
