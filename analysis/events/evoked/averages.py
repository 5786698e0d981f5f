"""Each class's average wave, and the check that its odd and even trials agree."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.events.statistics import Row, mean_of, permutation_p
from analysis.events.trials import Trials
from analysis.statistics import divide

N_FLIPS = 1999
FEWEST_TRIALS = 4


def average_rows(trials: Trials, classes: Sequence[str], times_s: Floats) -> Iterator[Row]:
    """At each time, the mean is over the trials that are still running."""
    for channel, waves in trials.values.items():
        for label in classes:
            mean = mean_of(trials.units(waves, label))
            odd, even = (half.sum(axis=0) for half in _halves(trials, channel, label))
            for at in np.flatnonzero(mean.n).tolist():
                yield {
                    "channel": channel,
                    "label": label,
                    "time_s": times_s[at],
                    **mean.row(at),
                    "odd": odd[at],
                    "even": even[at],
                }


def odd_even_rows(trials: Trials, classes: Sequence[str], times_s: Floats) -> Iterator[Row]:
    """With no response each trial is as likely upside down, so flipping trials gives the test."""
    rng = np.random.default_rng(0)
    for channel in trials.values:
        for label in classes:
            odd, even = (half[:, times_s >= 0] for half in _halves(trials, channel, label))
            if len(odd) + len(even) >= FEWEST_TRIALS and len(even):
                yield {"channel": channel, "label": label, **_agreement(odd, even, rng)}


def _halves(trials: Trials, channel: str, label: str) -> list[Floats]:
    """The odd and the even trials, weighted so that each half adds up to its average."""
    waves = trials.values[channel]
    rows = (trials.labels == label) & np.isfinite(waves[:, 0])
    people = trials.people[rows] if trials.by_people else np.zeros(rows.sum())
    halves = []
    for first in (0, 1):
        half, present = waves[rows][first::2], np.isfinite(waves[rows][first::2])
        weights = np.zeros(half.shape)
        for person in set(people[first::2]):
            own = people[first::2] == person
            weights[own] = present[own] / np.maximum(present[own].sum(axis=0), 1)
        halves.append(np.nan_to_num(half * divide(weights, weights.sum(axis=0))))
    return halves


def _agreement(odd: Floats, even: Floats, rng: np.random.Generator) -> Row:
    first, second = (_flipped_sums(half, rng) for half in (odd, even))
    signal, noise = np.std(first[0] + second[0]), np.std(first[0] - second[0])
    first, second = (sums - sums.mean(axis=1, keepdims=True) for sums in (first, second))
    norms = np.linalg.norm(first, axis=1) * np.linalg.norm(second, axis=1)
    r = np.nan_to_num(divide((first * second).sum(axis=1), norms))
    return {
        "n_trials": len(odd) + len(even),
        "r": r[0],
        "signal_to_noise": signal / noise if noise else np.nan,
        "p_value": permutation_p(r[0], r[1:]),
    }


def _flipped_sums(half: Floats, rng: np.random.Generator) -> Floats:
    """The half's average, followed by its averages with random signs."""
    sums = np.zeros((N_FLIPS, half.shape[1]))
    for part in np.array_split(half, 1 + len(half) // 2000):
        sums += (2.0 * rng.integers(0, 2, (N_FLIPS, len(part)), dtype=np.int8) - 1) @ part
    return np.vstack([half.sum(axis=0), sums])
