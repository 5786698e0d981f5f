"""Late fusion: the personal discriminant of each signal, with their evidence added up.

Each signal has a model of its own, so one that drops out or drifts cannot disturb the others.
"""

from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.methods.classifiers.base import Arrays, softmax
from analysis.methods.classifiers.personal import PERSONAL
from analysis.methods.examples import Examples
from analysis.methods.features import columns_by_kind, measured
from analysis.methods.method import Method
from analysis.recordings.recording import Kind

# The most log-odds that a slow signal may add. Between two short calibration spans, its drift
# looks like a perfect contrast; and in Belle (2012) neither told anything about seated viewers.
MOST_LOG_ODDS = {Kind.SKIN_CONDUCTANCE: 0.6, Kind.HEAT_FLUX: 0.2}
# The kinds that feature columns are named for. Listed beats give the ECG's columns.
KINDS = (Kind.EEG, Kind.ECG, Kind.SKIN_CONDUCTANCE, Kind.HEAT_FLUX)


def _adapt(study: Arrays, calibration: Examples, method: Method) -> Arrays | None:
    assert PERSONAL.adapt
    fused: Arrays = {}
    for kind, columns in columns_by_kind(calibration.columns).items():
        own = replace(calibration, values=calibration.values[:, columns], columns=())
        if arrays := PERSONAL.adapt(_sliced(study, columns), own, method):
            fused |= {f"{kind}/{name}": a for name, a in (arrays | {"columns": columns}).items()}
    return fused or None


def _sliced(study: Arrays, columns: Ints) -> Arrays:
    def picks(name: str) -> list[Ints]:
        axes = zip(PERSONAL.shapes[name], study[name].shape, strict=True)
        return [columns if axis == "features" else np.arange(size) for axis, size in axes]

    return {name: study[name][np.ix_(*picks(name))] for name in study}


def _predict(arrays: Arrays, values: Floats, method: Method) -> Floats:
    """The sum is divided by the root of the number of fast signals, which keeps its noise level."""
    log_odds = np.full((len(values), len(KINDS)), np.nan)
    for place, kind in enumerate(KINDS):
        own = {k.partition("/")[2]: a for k, a in arrays.items() if k.startswith(f"{kind}/")}
        if own and (rows := measured(inputs := values[:, own["columns"]])).any():
            logs = np.log(np.maximum(PERSONAL.predict(own, inputs[rows], method), 1e-300))
            found, most = logs[:, 1] - logs[:, 0], MOST_LOG_ODDS.get(kind)
            log_odds[rows, place] = most * np.tanh(found / 2) if most else found
    n_fast = np.isfinite(log_odds[:, [kind not in MOST_LOG_ODDS for kind in KINDS]]).sum(axis=1)
    total = np.nansum(log_odds, axis=1) / np.sqrt(np.maximum(n_fast, 1))
    return softmax(np.outer(np.where(measured(log_odds), total, np.nan), [0, 1]))


FUSION = replace(PERSONAL, predict=_predict, adapt=_adapt)
