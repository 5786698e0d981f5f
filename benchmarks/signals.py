"""The heart, fusion, state and demand methods on real recordings.

Run `python -m benchmarks.signals PART`. Each part takes under two minutes on one core.
"""

import argparse
import time
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.errors import InputError
from analysis.evaluation.evaluate import evaluate
from analysis.evaluation.ranking import rank_features
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.presets import ECG, ECG_FOREST, FUSION, PRESETS, USER_STATE, WAVELET_FOREST
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Kind
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing
from benchmarks.labelled import Study, figures_of, from_calibration, load
from tests.shared_data import DATA

ECG_FAMILIES = ("beat-shape", "autonomic", "stockwell", "dual-tree", "ecg-wavelet")
Changes = dict[str, Any]

_cache: dict[str, list[Viewer]] = {}


def viewers_of(study: Study, method: Method) -> list[Viewer]:
    """As `analyze` takes them: with no channel named, and without the unusable recordings."""
    if method.feature_key not in _cache:
        _cache[method.feature_key] = []
        for code, viewing in study.viewings.items():
            try:
                features = extract_features(viewing, method)
            except InputError:
                continue
            _cache[method.feature_key].append(Viewer(code, code, "", features, study.segments))
    return _cache[method.feature_key]


def named(method: Method, changes: Changes) -> str:
    texts = (f"{name} {', '.join(v) if isinstance(v, tuple) else v}" for name, v in changes.items())
    return "; ".join([f"`{method.name}`", *texts])


def calibrated(rows: list[tuple[Method, Changes]]) -> Study:
    study = load(DATA / "rest-and-sums")
    print("| Method | Viewers | Viewer AUC | Ensemble AUC |\n|---|---|---|---|")
    for preset, changes in rows:
        viewers = viewers_of(study, method := preset.changed(changes))
        print(
            f"| {named(preset, changes)} | {len(viewers)} | {from_calibration(viewers, method)} |"
        )
    return study


def heart() -> None:
    study = calibrated(
        [(ECG, {}), (ECG, {"families": ("heart-rate",)}), (FUSION, {}), (ECG_FOREST, {})]
    )
    for method in (ECG, FUSION):
        viewers = viewers_of(study, method)
        figures = figures_of(_as_newcomers(viewers, method), study.segments)
        print(f"| `{method.name}`, without own calibration | {len(viewers)} | {figures} |")
    outcomes = evaluate(viewers_of(study, FUSION), FUSION)["eeg_against_ecg"]
    print("\n| Seconds | Both right | Only EEG right | Only ECG right | Both wrong |")
    print("|---|---|---|---|---|")
    for label, shares in outcomes.items():
        order = ("both_right", "only_eeg_right", "only_ecg_right", "both_wrong")
        print(f"| {label} | {' | '.join(f'{shares[name]:.0%}' for name in order)} |")


def _as_newcomers(viewers: list[Viewer], method: Method) -> list[np.ndarray]:
    """Own calibration could teach the recording rather than the state, so each goes without."""
    blind, scores = [replace(each, segments=()) for each in viewers], []
    for each in blind:
        nothing = each.features.low[:0]
        newcomer = replace(each, features=replace(each.features, low=nothing, high=nothing))
        others = [other for other in blind if other is not each]
        scores.append(score_study([newcomer, *others], method).traces[each.key].score)
    return scores


def families() -> None:
    sets = [ECG_FAMILIES[:2], *((name,) for name in ECG_FAMILIES[2:])]
    calibrated(
        [(ECG_FOREST, c) for c in [*({"families": s} for s in sets), {"per_viewer": "none"}]]
    )


def gamma() -> None:
    variants = ({}, {"reduction": "without-gamma"}, {"per_viewer": "none"})
    study = calibrated([(WAVELET_FOREST, changes) for changes in variants])
    found = rank_features(viewers_of(study, WAVELET_FOREST))
    print("\nTop places:", ", ".join(f"{b['band']} {b['share']:.0%}" for b in found["bands"]))
    accuracy = found["accuracy"]
    print(
        f"With labels, balanced accuracy: {accuracy['with_gamma']['balanced_accuracy']:.3f} with "
        f"gamma, {accuracy['without_gamma']['balanced_accuracy']:.3f} without, "
        f"p = {accuracy['p_value']:.2f}"
    )


def held_out(folder: str, preset: Method, variants: list[Changes]) -> None:
    study = load(DATA / folder)
    print("| Method | Balanced accuracy | AUC |\n|---|---|---|")
    for changes in variants:
        method = preset.changed(changes)
        found = evaluate(viewers_of(study, method), method)
        interval = "({:.2f}-{:.2f})".format(*found["intervals"]["balanced_accuracy"])
        figures = f"{found['balanced_accuracy']:.3f} {interval} | {found['auc']:.3f}"
        print(f"| {named(preset, changes)} | {figures} |")


def states() -> None:
    variants: list[Changes] = [
        {},
        {"epochs_averaged": 4},
        {"per_viewer": "none", "standardise": True},
        {"per_viewer": "relative-power"},
        {"reduction": "lda", "n_kept": 100},
        {"classifier": "five-networks"},
        {"remove_blinks": True},
        {"ica_component": 1},
    ]
    held_out("four-tasks", USER_STATE, variants)


def demand() -> None:
    variants: list[Changes] = [
        {},
        {"reduction": "correlation", "n_kept": 240},
        {"classifier": "least-squares"},
        {"classifier": "five-networks-regression"},
        {"families": ("log-spectrum",)},
    ]
    held_out("rest-and-sums", PRESETS["task-demand"], variants)


def speed() -> None:
    """From samples to features, with quality checks and beat detection, at a window a second."""
    recording = read_recording([min((DATA / "devices" / "mitdb").glob("*.hea"))])
    lead = recording.of_kind(Kind.ECG)[0]
    viewing = Viewing(replace(recording, channels=(lead,)), Timeline.from_offset(0, lead.end_s))
    extract_features(replace(viewing, timeline=Timeline.from_offset(0, 20)), ECG_FOREST)  # imports
    print(f"{lead.end_s:.0f} s at {lead.rate_hz:g} Hz\n")
    print("| Method | Features | Times faster than real time |\n|---|---|---|")
    for preset, changes in [(ECG_FOREST, {"families": ECG_FAMILIES}), (ECG_FOREST, {}), (ECG, {})]:
        started_s = time.process_time()
        features = extract_features(viewing, preset.changed(changes))
        factor = lead.end_s / (time.process_time() - started_s)
        print(f"| {named(preset, changes)} | {len(features.names)} | {factor:,.0f} |")


def main() -> None:
    parts = {part.__name__: part for part in (heart, families, gamma, states, demand, speed)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()


if __name__ == "__main__":
    main()
