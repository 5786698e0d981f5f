"""One viewer's trace, from a model that never saw their labelled video seconds."""

from dataclasses import dataclass, field, replace

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.methods.baseline import NEUTRAL, apply_threshold, find_threshold
from analysis.methods.check import ModelFor, judge_calibration, low_and_high
from analysis.methods.features import columns_by_kind
from analysis.methods.method import Method
from analysis.methods.model import Model
from analysis.methods.sessions import Session
from analysis.methods.smoothing import steady
from analysis.methods.targets import TARGETS


@dataclass(frozen=True, eq=False)
class Trace:
    """One value for each second of the video, and NaN where it is missing.

    `score` runs from 0 to 1 with the viewer's threshold at 0.5, and `raw` is the same before
    `threshold` was moved there and `weight` drew it in. `shares`, of shape (seconds, classes), sum
    to 1. Where a method reads several signals, `parts` holds the score that each gives alone.

    `calibration_check` is the AUC on calibration blocks that the model had not seen, and needs two
    of each state. `calibration_auc` is the same, or else on halves of one span, which flatters.
    """

    score: Floats
    raw: Floats
    threshold: float = NEUTRAL
    calibrated: bool = False
    starter: bool = False
    calibration_auc: float | None = None
    classes: tuple[str, ...] = ()
    shares: Floats | None = None
    parts: dict[str, Floats] = field(default_factory=dict)
    calibration_check: float | None = None
    weight: float = 1.0


def make_trace(session: Session, method: Method, model_for: ModelFor, *, own: bool) -> Trace | None:
    """`model_for` gives the model for some calibration; `own` says that it learns from that."""
    calibration, features = session.calibration, session.viewer.features
    if not (model := model_for(calibration)):
        return None
    classes, target, n_video = calibration.classes, TARGETS[method.target], len(session.video)
    unsmoothed = model.shares(np.concatenate([session.video, calibration.values]), classes)
    runs = np.concatenate([features.runs, -1 - calibration.runs])
    shares = smoothed(unsmoothed, runs, method)
    by_second = features.by_second(shares[:n_video])
    raw = np.clip(target.score(by_second, classes), 0, 1)
    if not target.ordered:
        calibrated = bool(len(features.low) and len(features.high))
        return Trace(raw, raw, calibrated=calibrated, classes=classes, shares=by_second)
    low, high = low_and_high(target.score(shares[n_video:], classes), calibration)
    threshold = find_threshold(low, high, method.baseline)
    unseen = None if own else target.score(unsmoothed[n_video:], classes)
    judged = judge_calibration(session, method, model_for, unseen=unseen)
    score = raw if threshold is None else apply_threshold(raw, threshold)
    weight = judged.weight(method.least_weight)
    return Trace(
        score=score if weight == 1 else NEUTRAL + weight * (score - NEUTRAL),
        raw=raw,
        threshold=NEUTRAL if threshold is None else threshold,
        calibrated=threshold is not None or (own and calibration.has_contrast),
        calibration_auc=judged.auc,
        classes=classes,
        shares=by_second,
        parts=_parts(session, method, model),
        calibration_check=judged.auc if judged.whole_blocks else None,
        weight=weight,
    )


def _parts(session: Session, method: Method, model: Model) -> dict[str, Floats]:
    features, calibration = session.viewer.features, session.calibration
    own_kinds, parts = columns_by_kind(features.names), {}
    if len(own_kinds) < 2 and not method.any_signal:
        return {}
    for kind, columns in columns_by_kind(calibration.columns).items():
        if kind in own_kinds:
            kept = np.isin(np.arange(len(calibration.columns)), columns)
            video, spans = (np.where(kept, v, np.nan) for v in (session.video, calibration.values))
            named_none = replace(calibration, values=spans, columns=())
            alone = replace(session, video=video, calibration=named_none)
            if trace := make_trace(alone, method, lambda _: model, own=False):
                parts[kind.value] = trace.score
    return parts


def smoothed(shares: Floats, runs: Ints, method: Method) -> Floats:
    return steady(shares, runs, method.steady_s / method.step_s) if method.steady_s else shares
