"""What is drawn under the main curve: states, EEG against ECG, skin conductance and heat flux."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import Ensemble, ensemble, smooth
from analysis.audience.intervals import half_width, mean_and_variance
from analysis.methods.targets import TARGETS
from analysis.statistics import divide, mean_present

if TYPE_CHECKING:
    from analysis.methods.features import Features
    from analysis.methods.trace import Trace

# Arrays of shape (viewers, seconds), by name. The prefixes mark a state's probability and the score
# of one signal alone.
Series: TypeAlias = Mapping[str, Floats]

STATE, SCORE = "state: ", "score: "
PAIR = (f"{SCORE}eeg", f"{SCORE}ecg")
LANE_COLUMNS = ("video", "lane", "line", "second", "mean", "lower", "upper", "n")
SERIES_COLUMNS = ("video", "participant", "series", "second", "value")


@dataclass(frozen=True, eq=False)
class Lane:
    """`style` is "shares" for lines that add up to 1, "scores" for 0-1, or else "change"."""

    key: str
    title: str
    style: str
    lines: dict[str, Ensemble]
    help: str
    unit: str = "%"


def series_of(viewers: Sequence[tuple["Trace", "Features"]], target: str) -> dict[str, Floats]:
    """All that one video's viewers have beside their scores. It is NaN where one lacks it."""
    own = [dict(features.lanes) for _, features in viewers]
    for found, (trace, _) in zip(own, viewers, strict=True):
        found |= {SCORE + kind: score for kind, score in trace.parts.items()}
        if not TARGETS[target].ordered and trace.shares is not None:
            found |= {STATE + c: s for c, s in zip(trace.classes, trace.shares.T, strict=True)}
    missing = np.full(len(viewers[0][0].score), np.nan)
    names = sorted({name for found in own for name in found})
    return {n: np.array([found.get(n, missing) for found in own], np.float32) for n in names}


def build_lanes(series: Series, *, smooth_s: int = 1, fewest: int = 1) -> list[Lane]:
    """The lanes that have something to show, without the seconds that have too few viewers."""
    builders = (_states, _heart_and_head, _skin, _heat_flux)
    lanes = (lane for build in builders for lane in build(series, smooth_s, fewest))
    return [lane for lane in lanes if any(line.n.any() for line in lane.lines.values())]


def lane_rows(video: str, lanes: Sequence[Lane]) -> Iterator[tuple[object, ...]]:
    for lane in lanes:
        for name, line in lane.lines.items():
            for second, cells in enumerate(zip(*vars(line).values(), strict=True)):
                yield video, lane.key, name, second, *cells


def series_rows(video: str, codes: Sequence[str], series: Series) -> Iterator[tuple[object, ...]]:
    for row, code in enumerate(codes):
        for name in (name for name in series if np.isfinite(series[name][row]).any()):
            yield from (
                (video, code, name, *cell) for cell in enumerate(series[name][row].tolist())
            )


def _enough(values: Floats, fewest: int) -> Floats:
    return np.where(np.isfinite(values).sum(axis=0) >= fewest, values, np.nan)


def _shares(choices: Floats, names: Sequence[str], smooth_s: int) -> dict[str, Ensemble]:
    """The share of viewers at each choice, given as a place in `names`, or NaN."""
    return {
        name: ensemble(np.where(np.isnan(choices), np.nan, choices == place), smooth_s=smooth_s)
        for place, name in enumerate(names)
    }


def _change(values: Floats, smooth_s: int) -> Ensemble:
    """Like `ensemble`, for values with no bounds."""
    mean, variance, n = mean_and_variance(smooth(values, smooth_s))
    half = half_width(divide(variance, n), n - 1)
    return Ensemble(mean, mean - half, mean + half, n)


def _states(series: Series, smooth_s: int, fewest: int) -> Iterator[Lane]:
    if names := [name for name in series if name.startswith(STATE)]:
        shares = np.array([series[name] for name in names])
        likeliest = np.where(np.isnan(shares[0]), np.nan, np.nan_to_num(shares).argmax(axis=0))
        labels = [name.removeprefix(STATE) for name in names]
        yield Lane(
            "states",
            "Share in each state",
            "shares",
            _shares(_enough(likeliest, fewest), labels, smooth_s),
            "At each second, the share of viewers whose signal looks most like each segment label. "
            f"With nothing to go on, each label would get about {100 / len(labels):.0f}%. "
            "A label that is hard to recognise gets less than its due.",
        )


def _heart_and_head(series: Series, smooth_s: int, fewest: int) -> Iterator[Lane]:
    if not set(PAIR) <= series.keys():
        return
    both = np.isfinite(_enough(series[PAIR[0]] + series[PAIR[1]], fewest))
    if not both.any():
        return
    eeg, ecg = (np.where(both, series[name], np.nan) for name in PAIR)
    lines = {"EEG": ensemble(eeg, smooth_s=smooth_s), "ECG": ensemble(ecg, smooth_s=smooth_s)}
    help = "The score that each signal gives alone, among the viewers who have both."
    yield Lane("signals", "EEG and ECG alone", "scores", lines, help, unit="")
    n_high = np.where(both, (eeg > 0.5) * 1 + (ecg > 0.5), np.nan)
    eeg_high, ecg_high = (eeg[both] > 0.5).mean(), (ecg[both] > 0.5).mean()
    by_chance = eeg_high * ecg_high + (1 - eeg_high) * (1 - ecg_high)
    yield Lane(
        "agreement",
        "Where EEG and ECG agree",
        "shares",
        _shares(n_high, ["Both low", "They disagree", "Both high"], smooth_s),
        f"The two signals are on the same side of 50 in {(n_high[both] != 1).mean():.0%} of "
        f"viewers' seconds; unrelated signals would be in {by_chance:.0%}. "
        "Trust the curve most where they agree.",
    )


def _skin(series: Series, smooth_s: int, fewest: int) -> Iterator[Lane]:
    if "skin_level" in series:
        level_us = _enough(series["skin_level"], fewest)
        change = divide(level_us, mean_present(level_us, axis=1)[:, None]) - 1
        yield Lane(
            "skin_level",
            "Skin conductance",
            "change",
            {"Tonic level": _change(change, smooth_s)},
            "How far the skin's slow level lies from each viewer's own average. It rises with "
            "arousal, but also with warmth and with the time that a sensor has been worn.",
        )
    if "skin_response" in series:
        responding = np.sign(_enough(series["skin_response"], fewest))
        yield Lane(
            "skin_response",
            "Skin responses",
            "scores",
            {"Viewers responding": ensemble(responding, smooth_s=smooth_s)},
            "The share of viewers whose skin conductance is rising quickly. A response comes 1 to "
            "3 seconds after its cause, which may be surprise, effort or a movement.",
        )


def _heat_flux(series: Series, smooth_s: int, fewest: int) -> Iterator[Lane]:
    if "heat_flux" in series:
        flux = _enough(series["heat_flux"], fewest)
        yield Lane(
            "heat_flux",
            "Heat flux",
            "change",
            {"Heat flux": _change(flux - mean_present(flux, axis=1)[:, None], smooth_s)},
            "The heat leaving the skin, against each viewer's own average. "
            "It has not been shown to follow attention.",
            unit="W/m²",
        )
