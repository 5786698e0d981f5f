"""The starter model, for a study with no calibration and no labels at all."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.methods.classifiers.base import softmax
from analysis.methods.features import Features, measured
from analysis.methods.model import train
from analysis.methods.presets import BANDS
from analysis.methods.sessions import Viewer, layout_of, lesson_of, prepare
from analysis.methods.smoothing import NOISE_LOG_ODDS
from analysis.methods.trace import Trace, smoothed
from analysis.statistics import mean_present

FILE = Path(__file__).with_name("starter.json")
PROVEN_AUC = 0.6


def starter_trace(features: Features, weights: Floats | None = None) -> Trace | None:
    """None without EEG. The viewer's own mean scores 0.5, which takes out the device's gain.

    `weights` from `fit_starter` take the place of the stored ones.
    """
    weights = _weights() if weights is None else weights
    if not features.starter.size or not measured(features.starter).any():
        return None
    centred = features.starter - mean_present(features.starter, axis=0)
    centred -= mean_present(centred, axis=1)[:, None]
    evidence = np.where(measured(centred), np.nan_to_num(centred) @ weights, np.nan)
    runs = features.runs[features.epoch_of_second]
    shares = smoothed(softmax(np.outer(evidence, [0, NOISE_LOG_ODDS])), runs, BANDS)
    score = np.where(features.present, shares[:, 1], np.nan)
    return Trace(score, score, starter=True)


def is_proven() -> bool:
    """Whether it did well enough, on every data set left out of its fit, to give findings."""
    return bool(min(_stored()["left_out_auc"].values()) >= PROVEN_AUC)


def _weights() -> Floats:
    return np.array(list(_stored()["weights"].values()))


@cache
def _stored() -> Any:
    return json.loads(FILE.read_text(encoding="utf-8"))


def fit_starter(viewers: Sequence[Viewer]) -> Floats:
    """Weights on one channel's band powers for a newcomer, held to a sum of zero.

    They then see only the spectrum's shape. Its level follows electrode contact, and changes with
    effort in opposite directions in different studies.
    """
    layout = layout_of(viewers, BANDS)
    people = prepare(viewers, BANDS, layout)
    lessons = [lesson_of(sessions, BANDS) for sessions in people]
    study = train(lessons, BANDS, layout)
    newcomer = study and study.adapted(lessons[0].rows(np.arange(0)))
    if newcomer is None:
        raise InputError("The starter model needs viewers with low and high seconds.")
    weights, noise = newcomer.arrays["weights"], newcomer.arrays["noise"]
    level = np.linalg.solve(noise, np.ones(len(weights)))
    weights = weights - level * weights.sum() / level.sum()
    return weights / np.sqrt(weights @ noise @ weights)
