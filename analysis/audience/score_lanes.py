"""The lanes that take the score apart: states, and EEG against ECG. They are no new evidence."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from analysis.arrays import Floats
from analysis.audience.lane_kinds import LaneKind

# The prefixes of a state's probability, and of the score of one signal alone.
STATE, SCORE = "state: ", "score: "
PAIR = (f"{SCORE}eeg", f"{SCORE}ecg")

Lines = dict[str, Floats]


def score_lanes(series: Mapping[str, Floats]) -> Iterator[tuple[LaneKind, Lines]]:
    if names := [name for name in series if name.startswith(STATE)]:
        shares = np.array([series[name] for name in names])
        likeliest = np.where(np.isnan(shares[0]), np.nan, np.nan_to_num(shares).argmax(axis=0))
        labels = [name.removeprefix(STATE) for name in names]
        help = (
            "At each second, the share of viewers whose signal looks most like each segment label. "
            f"With nothing to go on, each label would get about {100 / len(labels):.0f}%. "
            "A label that is hard to recognise gets less than its due."
        )
        kind = LaneKind("states", "Share in each state", labels[0], help, style="shares")
        yield kind, _shares(likeliest, labels)
    if set(PAIR) <= series.keys():
        both = np.isfinite(series[PAIR[0]] + series[PAIR[1]])
        eeg, ecg = (np.where(both, series[name], np.nan) for name in PAIR)
        help = "The score that each signal gives alone, among the viewers who have both."
        yield (
            LaneKind("signals", "EEG and ECG alone", "EEG", help, unit=""),
            {"EEG": eeg, "ECG": ecg},
        )
        help = "Trust the curve most where they agree."
        kind = LaneKind("agreement", "Where EEG and ECG agree", "Both low", help, style="shares")
        n_high = np.where(both, (eeg > 0.5) * 1 + (ecg > 0.5), np.nan)
        yield kind, _shares(n_high, ["Both low", "They disagree", "Both high"])


def _shares(choices: Floats, names: Sequence[str]) -> Lines:
    """Who is at each choice, given as a place in `names`, or NaN."""
    return {
        name: np.where(np.isnan(choices), np.nan, choices == place)
        for place, name in enumerate(names)
    }


def describe_agreement(signals: Lines) -> str:
    """Worded from the viewers and seconds that are shown, since it quotes their figures."""
    both = np.isfinite(signals["EEG"])
    eeg, ecg = (signals[name][both] > 0.5 for name in ("EEG", "ECG"))
    by_chance = eeg.mean() * ecg.mean() + (1 - eeg.mean()) * (1 - ecg.mean())
    return (
        f"The two signals are on the same side of 50 in {(eeg == ecg).mean():.0%} of "
        f"viewers' seconds; unrelated signals would be in {by_chance:.0%}."
    )
