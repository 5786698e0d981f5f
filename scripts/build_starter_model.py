"""Rebuild analysis/methods/starter.json: `python scripts/build_starter_model.py REST_AND_SUMS`."""

import argparse
import json
from pathlib import Path

import numpy as np

from analysis.folder.scoring import folder_viewers
from analysis.folder.study import open_study
from analysis.methods.presets import DEFAULT
from analysis.methods.starter import FILE, fit_starter

CREDIT = (
    "Fitted to rest against mental arithmetic at Fp1, from Zyma, Tukaev, Seleznov, Kiyono, Popov, "
    "Chernykh and Shpenkov, Electroencephalograms during Mental Arithmetic Task Performance, "
    "Data 4(1):14, 2019; PhysioNet eegmat 1.0.0, under the Open Data Commons Attribution "
    "License 1.0."
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", type=Path, help="the rest-and-sums study folder")
    with open_study(parser.parse_args().study) as folder:
        viewers, problems = folder_viewers(folder, DEFAULT, ["Fp1"])
    if problems:
        parser.error(problems[0])
    weights = np.round(fit_starter(viewers), 5).tolist()
    names = [name.rpartition("/")[2] for name in viewers[0].features.names]
    model = {
        "format": 1,
        "credit": CREDIT,
        "participants": len(viewers),
        "weights": dict(zip(names, weights, strict=True)),
    }
    FILE.write_text(json.dumps(model, indent=2) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
