"""Every table of the evoked analysis."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np

from analysis.errors import InputError
from analysis.events.evoked.amplitudes import amplitude_tables
from analysis.events.evoked.averages import average_rows, odd_even_rows
from analysis.events.evoked.cutting import evoked_times_s
from analysis.events.evoked.detection import detect
from analysis.events.settings import Settings
from analysis.events.statistics import Row, judged
from analysis.events.trials import Trials


def evoked_tables(
    waves: Trials,
    classes: Sequence[str],
    settings: Settings,
    *,
    baseline: bool,
    group_of: Mapping[str, str],
) -> dict[str, list[Row]]:
    """`waves` are the trials that were kept."""
    times_s, correction = evoked_times_s(settings), settings.correction
    return {
        "averages": list(average_rows(waves, classes, times_s)),
        "odd_even": judged(odd_even_rows(waves, classes, times_s), correction),
        **amplitude_tables(
            waves, classes, times_s, correction=correction, group_of=group_of, baseline=baseline
        ),
    }


def detection_rows(features: Trials, classes: Sequence[str]) -> Iterator[Row]:
    """For each person with enough trials: can the rarest class be told from the others?"""
    target = min(classes, key=lambda label: np.sum(features.labels == label) or np.inf)
    for person, own in features.each_person():
        with suppress(InputError):
            found = detect(own, own.labels == target)
            counts = {"n_targets": np.sum(own.labels == target), "n_trials": len(own)}
            yield {"participant": person, "label": target, **counts, **vars(found)}
