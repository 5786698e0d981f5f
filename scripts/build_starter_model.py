"""Rebuild analysis/methods/starter.json: `python scripts/build_starter_model.py REST_AND_SUMS`.

The study folders four-tasks, listen-or-memorise and short-or-long must lie beside that one.
"""

import argparse
import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from analysis.arrays import Floats
from analysis.folder.scoring import folder_viewers
from analysis.folder.study import open_study
from analysis.methods.presets import BANDS
from analysis.methods.sessions import Viewer, label_at
from analysis.methods.starter import FILE, fit_starter, starter_trace
from analysis.statistics import auc

CREDIT = (
    "Fitted to rest against mental tasks at Fp1. From Zyma, Tukaev, Seleznov, Kiyono, Popov, "
    "Chernykh and Shpenkov, Electroencephalograms during Mental Arithmetic Task Performance, "
    "Data 4(1):14, 2019 (PhysioNet eegmat 1.0.0, Open Data Commons Attribution License 1.0), and "
    "Ghosh et al., SAM 40, Data in Brief 40:107772, 2022 (CC BY 4.0)."
)
# The Muse recordings state no licence, so they only test.
FITTED, TESTED_ONLY = ("rest-and-sums", "four-tasks"), ("listen-or-memorise", "short-or-long")
STATES = {"low": "low", "relax": "low", "high": "high", "arithmetic": "high", "stroop": "high"}


def load(path: Path) -> list[Viewer]:
    with open_study(path) as folder:
        viewers, _ = folder_viewers(folder, BANDS, [])
    segments = [replace(each, label=STATES.get(each.label, "")) for each in viewers[0].segments]
    return [
        replace(each, participant=f"{path.name} {each.participant}", segments=segments)
        for each in viewers
    ]


def mean_auc(viewers: Sequence[Viewer], weights: Floats) -> float:
    """With no calibration, as the starter model is used."""
    aucs = []
    for viewer in viewers:
        features = viewer.features
        truth = label_at(features.times_s, viewer.segments, ("low", "high"))
        if trace := starter_trace(replace(features, starter=features.video), weights):
            known = np.isfinite(trace.score)
            aucs.append(auc(*(trace.score[known & (truth == label)] for label in (0, 1))))
    return round(float(np.nanmean(aucs)), 3)


def build(rest_and_sums: Path) -> dict[str, Any]:
    paths = {name: rest_and_sums.with_name(name) for name in (*FITTED, *TESTED_ONLY)}
    studies = {name: load(path) for name, path in (paths | {FITTED[0]: rest_and_sums}).items()}

    def without(left_out: str) -> list[Viewer]:
        return [viewer for name in FITTED if name != left_out for viewer in studies[name]]

    viewers = without("")
    names = [name.rpartition("/")[2] for name in viewers[0].features.names]
    return {
        "format": 1,
        "credit": CREDIT,
        "participants": len(viewers),
        "left_out_auc": {n: mean_auc(studies[n], fit_starter(without(n))) for n in studies},
        "weights": dict(zip(names, np.round(fit_starter(viewers), 5).tolist(), strict=True)),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path, help="the rest-and-sums study folder")
    model = build(parser.parse_args().study.resolve())
    FILE.write_text(json.dumps(model, indent=2) + "\n", encoding="utf-8")
    print(json.dumps(model["left_out_auc"], indent=2))


if __name__ == "__main__":
    main()
