"""The whole event analysis of a study."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from analysis.errors import InputError
from analysis.events import wording
from analysis.events.classifiers.correlations import correlation_rows
from analysis.events.classifiers.features import measure_features
from analysis.events.classifiers.tables import band_tasks, classifier_tables, window_tasks
from analysis.events.event import Event
from analysis.events.evoked.cutting import cut_evoked, evoked_times_s
from analysis.events.evoked.tables import detection_rows, evoked_tables
from analysis.events.plan import Plan, of_classes
from analysis.events.power.contrasts import course_tables, power_tables
from analysis.events.power.measuring import band_trials, measure_power
from analysis.events.results import Results
from analysis.events.settings import Settings
from analysis.events.signals import Signals, most_frontal
from analysis.events.statistics import CORRECTIONS, Row, judged
from analysis.events.timing import Slack, recording_slack, timing_warning
from analysis.events.trials import Trials, Who, loss_rows, losses_differ
from analysis.recordings.recording import Recording

Progress = Callable[[float], None]
MAX_EVENTS = 20_000
UNEQUAL_LENGTHS = 1.25


@dataclass(frozen=True, eq=False)
class Run:
    """One session: its events on the recording's clock, and what makes their times uncertain.

    `load` gives the recording, so that only one is in memory at a time.
    """

    who: Who
    events: Sequence[Event]
    load: Callable[[], Recording]
    slacks: Sequence[Slack] = ()
    group: str = ""


@dataclass
class Measured:
    """What is kept of the sessions. `parts` has each session's trials, by what they hold."""

    parts: dict[str, list[Trials]] = field(default_factory=dict)
    slacks: list[Slack] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    classified: Counter[str] = field(default_factory=Counter)
    units: set[str] = field(default_factory=set)


def analyse_events(
    runs: Sequence[Run], settings: Settings, progress: Progress = lambda share: None
) -> Results:
    plan, measured = Plan.of([run.events for run in runs], settings), Measured()
    for number, run in enumerate(runs):
        progress(0.3 * number / len(runs))
        try:
            _measure(run, settings, plan, measured)
        except InputError as error:
            measured.notes.append(f"{run.who.run} is left out. {error}")
    if not measured.parts:
        raise InputError(f"No viewing can be used. {measured.notes[0].partition('left out. ')[2]}")
    trials = {name: Trials.joined(parts) for name, parts in measured.parts.items()}
    kept = {name: each.kept for name, each in trials.items()}
    channel, timing = measured.classified.most_common(1)[0][0], timing_warning(measured.slacks)
    losses = {
        "evoked": list(loss_rows(trials["waves"], plan.classes)),
        "band power": list(loss_rows(trials["power"], plan.classes)),
    }
    groups = {run.who.participant: run.group for run in runs}
    tables = {
        "losses": [{"analysis": name, **row} for name, rows in losses.items() for row in rows],
        **_evoked(kept, plan, settings, groups),
        **power_tables(kept["power"], plan.classes[1:], plan.rest, settings.correction),
        **course_tables(kept["courses"], plan.classes, plan.course_reference, plan.lengths),
        **_classified(kept, plan, settings, "" if timing else channel, progress),
    }
    about = {
        "classes": plan.classes,
        "channels": list(trials["waves"].values),
        "power_channels": list(trials["power"].values),
        "classified_channels": list(measured.classified),
        "unit": "µV" if measured.units == {"uV"} else "units",
        "n_sessions": len(measured.parts["waves"]),
        "n_participants": len({person for each in trials.values() for person in each.people}),
        "tested_over": "people" if kept["waves"].by_people else "trials",
        "correction": CORRECTIONS[settings.correction],
        "baseline_subtracted": plan.baseline,
        "trial_s": plan.lengths.piece_s or (0 if plan.lengths.lasting else plan.lengths.instant_s),
        "course_reference": plan.course_reference,
        "timing_warning": timing,
        "warnings": list(_warnings(losses, kept["power"])),
        "notes": [*plan.notes, *measured.notes],
    }
    return Results.of(about, tables)


def _measure(run: Run, settings: Settings, plan: Plan, measured: Measured) -> None:
    events, who = of_classes(run.events, plan.classes), run.who
    if not 0 < len(events) <= MAX_EVENTS:
        raise InputError(f"It has {len(events)} of these events, and may have 1 to {MAX_EVENTS}.")
    recording = run.load()
    signals = Signals.of(recording, settings.channels, blinks=settings.blinks)
    sites = list(signals.channels)
    site = sites[0] if settings.channels else most_frontal(sites)
    waves, detector = cut_evoked(signals, events, settings, who, baseline=plan.baseline)
    pieces = band_trials(signals, events, settings, plan.lengths, who)
    power, courses = measure_power(signals, pieces, events, plan.lengths, who)
    features = measure_features(signals.channels[site], pieces.kept, settings.parts)
    parts = {"waves": waves, "detector": detector, "power": power, "courses": courses}
    for name, trials in (parts | {"features": features}).items():
        measured.parts.setdefault(name, []).append(trials)
    measured.slacks += [
        *(() if settings.timing_measured else run.slacks),
        *recording_slack(recording),
    ]
    measured.notes += [f"{who.run}: {note}" for note in signals.notes]
    measured.classified[site] += 1
    measured.units |= {channel.unit for channel in signals.channels.values()}


def _evoked(
    kept: dict[str, Trials], plan: Plan, settings: Settings, groups: dict[str, str]
) -> dict[str, list[Row]]:
    classes, baseline = plan.classes, plan.baseline
    tables = evoked_tables(kept["waves"], classes, settings, baseline=baseline, group_of=groups)
    found = detection_rows(kept["detector"], classes)
    return tables | {"detection": judged(found, settings.correction)}


def _classified(
    kept: dict[str, Trials], plan: Plan, settings: Settings, evoked_channel: str, progress: Progress
) -> dict[str, list[Row]]:
    """Evoked windows are features only with an `evoked_channel`, that is, with good timing."""
    features, waves = kept["features"], kept["waves"]
    classes = [label for label in plan.classes if label in features.labels]
    tasks = list(band_tasks(features, classes))
    if evoked_channel:
        shown = [label for label in plan.classes if label in waves.labels]
        tasks += window_tasks(waves, evoked_channel, shown, evoked_times_s(settings))
    tables = classifier_tables(tasks, settings.correction, lambda s: progress(0.4 + 0.6 * s))
    pairs = correlation_rows(features, classes, plan.rest) if features.values else ()
    return tables | {"correlations": judged(pairs, settings.correction)}


def _warnings(losses: dict[str, list[Row]], power: Trials) -> Iterator[str]:
    if any(map(losses_differ, losses.values())):
        yield wording.UNEVEN_LOSSES
    rows = [row for each in losses.values() for row in each]
    if any(row["blink"] > row["n_trials"] / 2 for row in rows):
        yield wording.MANY_BLINKS
    lengths_s = np.diff(power.spans_s)[:, 0]
    usual_s = [np.median(lengths_s[power.labels == label]) for label in set(power.labels)]
    if usual_s and max(usual_s) > UNEQUAL_LENGTHS * min(usual_s):
        yield wording.UNEQUAL_LENGTHS
