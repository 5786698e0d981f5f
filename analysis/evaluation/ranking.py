"""Which EEG bands tell low from high in a study, and how much rests on gamma (Belle, 2012)."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.evaluation.evaluate import evaluate
from analysis.evaluation.metrics import p_above
from analysis.features.band_wavelets import BANDS, band_of
from analysis.methods import rankings
from analysis.methods.examples import Examples
from analysis.methods.presets import WAVELET_FOREST
from analysis.methods.sessions import Viewer, layout_of, lesson_of, prepare
from analysis.statistics import mean_present

N_LISTED = max(rankings.TOP_SIZES)
KEPT_FIGURES = ("auc", "balanced_accuracy", "intervals")


def rank_features(
    viewers: Sequence[Viewer], progress: Callable[[float], object] = lambda share: None
) -> dict[str, Any]:
    """The three-way ranking of `wavelet-forest`'s features, which `viewers` hold, as plain values.

    The ranking describes the whole study. The accuracies use no ranking, so it cannot flatter them.
    """
    layout = layout_of(viewers, WAVELET_FOREST)
    lessons = [lesson_of(own, WAVELET_FOREST) for own in prepare(viewers, WAVELET_FOREST, layout)]
    if not (lessons and (examples := Examples.joined(lessons)).has_contrast):
        raise InputError(
            "Ranking features needs EEG with low and high calibration spans of 10 s or more, "
            "or segments labelled low and high."
        )
    ranks = rankings.personal_ranks(_filled(examples))
    counts, bands = rankings.appearances(ranks), np.array([band_of(n) for n in layout.columns])
    return {
        "n_participants": len(ranks),
        "criteria": list(rankings.CRITERIA),
        "bands": [_band_row(band, counts[:, bands == band], counts) for band in BANDS],
        "features": [
            _feature_row(layout.columns[place], counts[:, place], ranks[:, :, place])
            for place in rankings.by_appearances(ranks)[:N_LISTED]
        ],
        **_gamma(viewers, progress),
    }


def _filled(examples: Examples) -> Examples:
    """A feature that someone lacks is constant for them, and so comes last."""
    mean = np.nan_to_num(mean_present(examples.values, axis=0))
    return replace(examples, values=np.where(np.isnan(examples.values), mean, examples.values))


def _band_row(band: str, own: Floats, every: Floats) -> dict[str, Any]:
    return {
        "band": band,
        "low_hz": BANDS[band][0][0],
        "high_hz": BANDS[band][0][1],
        "share": float(own.sum() / max(every.sum(), 1)),
        "shares": (own.sum(axis=1) / np.maximum(every.sum(axis=1), 1)).tolist(),
    }


def _feature_row(column: str, counts: Floats, ranks: Floats) -> dict[str, Any]:
    slot, _, name = column.split("/")
    return {
        "channel": slot,
        "band": band_of(column),
        "feature": name.partition(" ")[2].replace("_", " "),
        "appearances": int(counts.sum()),
        "mean_ranks": ranks.mean(axis=0).round(1).tolist(),
    }


def _gamma(viewers: Sequence[Viewer], progress: Callable[[float], object]) -> dict[str, Any]:
    """`p_value` is a paired, one-sided t-test over participants that gamma raises accuracy."""
    blind = replace(WAVELET_FOREST, reduction="without-gamma")
    try:
        full = evaluate(viewers, WAVELET_FOREST, progress=lambda share: progress(share / 2))
        without = evaluate(viewers, blind, progress=lambda share: progress(0.5 + share / 2))
    except InputError as error:
        return {"accuracy": None, "problem": str(error)}
    each = [[row["balanced_accuracy"] for row in r["participants"]] for r in (full, without)]
    gains = np.subtract(*np.array(each, dtype=float))
    accuracy = {
        "with_gamma": {name: full[name] for name in KEPT_FIGURES},
        "without_gamma": {name: without[name] for name in KEPT_FIGURES},
        "p_value": p_above(gains[np.isfinite(gains)], 0),
    }
    return {"accuracy": accuracy, "problem": ""}
