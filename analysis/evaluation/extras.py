"""The figures that only some methods have: levels of demand, and EEG against ECG."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from analysis.evaluation import figures
from analysis.evaluation.figures import Marked
from analysis.evaluation.levels import level_figures, rating_agreement
from analysis.methods.method import Method
from analysis.methods.targets import DEMAND_LEVELS, HIGH, LOW, TARGETS
from analysis.statistics import auc

OUTCOMES = ("both_wrong", "only_eeg_right", "only_ecg_right", "both_right")


def extra_figures(marked: Sequence[Marked], method: Method) -> dict[str, Any]:
    found: dict[str, Any] = {}
    if TARGETS[method.target].rated:
        found["demand"] = _demand(marked)
    if kinds := sorted({kind for each in marked for kind in each.trace.parts}):
        found["signals"] = {kind: _alone(marked, kind) for kind in kinds}
        found["eeg_against_ecg"] = _eeg_against_ecg(marked)
    return found


def _demand(marked: Sequence[Marked]) -> dict[str, Any]:
    """Over everyone's seconds, on a scale from low (0) to high (1)."""
    levels = np.array([DEMAND_LEVELS[name] for name in marked[0].trace.classes])
    truth = np.concatenate([levels[each.truth[each.counted]] for each in marked])
    found = level_figures(truth, np.concatenate([m.trace.score[m.counted] for m in marked]))
    return found | {"rating_agreement": _between_raters(marked)}


def _between_raters(marked: Sequence[Marked]) -> dict[str, float | None]:
    """For each level, how far one viewer's labels match the next viewer's of the same video."""
    in_order = sorted(marked, key=lambda each: each.viewer.video)
    pairs = [(a.truth, b.truth) for a, b in pairwise(in_order) if a.viewer.video == b.viewer.video]
    means = {}
    for level, name in enumerate(marked[0].trace.classes):
        known = [s for pair in pairs if (s := rating_agreement(*pair, level)) is not None]
        means[name] = float(np.mean(known)) if known else None
    return means


def _alone(marked: Sequence[Marked], kind: str) -> dict[str, Any]:
    """One signal's AUC, as a mean over the participants who have it."""
    alone = [
        replace(each, trace=replace(each.trace, score=score), merits=score[:, None])
        for each in marked
        if (score := each.trace.parts.get(kind)) is not None
    ]
    pairs = (figures.contrasts(own) for own in figures.by_person(alone))
    aucs = [np.mean([auc(*pair) for pair in own]) for own in pairs if own]
    return {"auc": float(np.mean(aucs)) if aucs else None, "n_participants": len(aucs)}


def _eeg_against_ecg(marked: Sequence[Marked]) -> dict[str, dict[str, float]] | None:
    """For low and for high seconds, the share with each outcome, as in Belle (2012)."""
    counts = {label: np.zeros(len(OUTCOMES)) for label in (LOW, HIGH)}
    for each in (each for each in marked if {"eeg", "ecg"} <= each.trace.parts.keys()):
        scores = np.array([each.trace.parts["eeg"], each.trace.parts["ecg"]])
        for label in counts:
            rows = (each.truth == each.trace.classes.index(label)) & np.isfinite(scores).all(axis=0)
            right = (scores[:, rows] > 0.5) == (label == HIGH)
            counts[label] += np.bincount(right[0] + 2 * right[1], minlength=len(OUTCOMES))
    shares = {label: (n / n.sum()).tolist() for label, n in counts.items() if n.any()}
    return {label: dict(zip(OUTCOMES, shares[label], strict=True)) for label in shares} or None
