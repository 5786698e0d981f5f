"""Beat detection against cardiologists' annotations, beside sleepecg and wfdb's XQRS.

Run `python -m benchmarks.beats [--peers]`. The peers take about a minute.
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.recordings.detectors.beats import detect_beats
from tests.shared_data import DATA
from tests.support.rhythms import RHYTHMS, simulate_ecg

TOLERANCE_S = 0.15
BEAT_CODES = list("NLRBAaJSVrFejnE/fQ?")
Detector = Callable[[Floats, float], Floats]


def f1(found_s: Floats, true_s: Floats, tolerance_s: float = TOLERANCE_S) -> float:
    """F1 of two sorted lists of times, matched one to one."""
    i = j = hits = 0
    while i < len(found_s) and j < len(true_s):
        late_s = found_s[i] - true_s[j]
        hits += bool(abs(late_s) <= tolerance_s)
        i, j = i + bool(late_s <= tolerance_s), j + bool(late_s >= -tolerance_s)
    return 2 * hits / max(1, len(found_s) + len(true_s))


def read_record(header: Path) -> tuple[Floats, float, Floats, Floats]:
    """The leads (leads, samples), their rate, the beats, and the edges of flutter spans."""
    import wfdb

    name = str(header.with_suffix(""))
    record, notes = wfdb.rdrecord(name), wfdb.rdann(name, "atr")
    times_s = notes.sample / record.fs
    beats_s, flutter_s = (times_s[np.isin(notes.symbol, c)] for c in (BEAT_CODES, ["[", "]"]))
    return np.ascontiguousarray(record.p_signal.T), record.fs, beats_s, flutter_s


def sleepecg_beats(signal_mv: Floats, rate_hz: float) -> Floats:
    import sleepecg

    return sleepecg.detect_heartbeats(signal_mv, rate_hz) / rate_hz


def xqrs_beats(signal_mv: Floats, rate_hz: float) -> Floats:
    from wfdb.processing import xqrs_detect

    return xqrs_detect(signal_mv, rate_hz, verbose=False) / rate_hz


def report_annotated(name: str, detect: Detector, headers: list[Path]) -> None:
    records = [read_record(header) for header in headers]
    detect(records[0][0][0, :7200], records[0][1])  # imports are not timed
    for lead in (0, 1):
        strict, lenient, cpu_s = [], [], 0.0
        for leads, rate_hz, beats_s, flutter_s in records:
            started = time.process_time()
            found_s = detect(leads[lead], rate_hz)
            cpu_s += time.process_time() - started
            strict.append(f1(found_s, beats_s))
            outside = [t[np.searchsorted(flutter_s, t) % 2 == 0] for t in (found_s, beats_s)]
            lenient.append(f1(outside[0], outside[1]))
        figures = [*strict, np.mean(strict), np.mean(lenient)]
        cells = " | ".join(f"{figure:.4f}" for figure in figures)
        print(f"| {name} | {lead + 1} | {cells} | {cpu_s / len(records):.3f} |")


def report_stress(name: str, detect: Detector, headers: list[Path]) -> None:
    """Mean F1 on the first lead after changes that should not matter, or not much."""
    from scipy.signal import resample_poly

    rng = np.random.default_rng(0)
    scores: dict[str, list[float]] = {}
    for leads, rate_hz, beats_s, _ in map(read_record, headers):
        ecg = leads[0]
        changes = {
            "inverted": (-ecg, rate_hz),
            "128 Hz": (resample_poly(ecg, 128, round(rate_hz)), 128),
            "1000 Hz": (resample_poly(ecg, 1000, round(rate_hz)), 1000),
            "0.2 mV white noise": (ecg + rng.normal(0, 0.2, len(ecg)), rate_hz),
        }
        for change, (signal_mv, changed_hz) in changes.items():
            scores.setdefault(change, []).append(f1(detect(signal_mv, changed_hz), beats_s))
    print(f"{name}: " + ", ".join(f"{key} {np.mean(f1s):.4f}" for key, f1s in scores.items()))


def report_rhythms(name: str, detect: Detector) -> None:
    """Simulated rhythms show what confuses a detector. They are no evidence of accuracy."""
    scores = {}
    for rhythm in RHYTHMS:
        signal_mv, beats_s = simulate_ecg(rhythm, seconds=200, noise_mv=0.05, seed=1)
        scores[rhythm] = f1(detect(signal_mv, 360), beats_s)
    worst = min(scores, key=lambda rhythm: scores[rhythm])
    mean = np.mean(list(scores.values()))
    print(f"{name}, {len(scores)} simulated rhythms: mean {mean:.4f}, {worst} {scores[worst]:.4f}")


def report_agreement() -> None:
    """`rest-and-sums` has no annotations, so this is agreement with a peer and not accuracy."""
    from analysis.recordings.read import read_recording
    from analysis.recordings.recording import Kind

    files = sorted((DATA / "rest-and-sums").rglob("*.edf"))
    leads = [read_recording(file).of_kind(Kind.ECG)[0] for file in files]
    scores = [
        f1(detect_beats(lead.samples, lead.rate_hz), sleepecg_beats(lead.samples, lead.rate_hz))
        for lead in leads
    ]
    print(f"rest-and-sums, F1 with sleepecg: mean {np.mean(scores):.4f}, least {min(scores):.4f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", action="store_true", help="also run sleepecg and XQRS")
    detectors: dict[str, Detector] = {"attnweb": detect_beats}
    if parser.parse_args().peers:
        detectors |= {"sleepecg": sleepecg_beats, "XQRS": xqrs_beats}
    headers = sorted((DATA / "devices" / "mitdb").glob("*.hea"))
    if not headers:
        parser.error(f"no MIT-BIH records under {DATA}; set ATTNWEB_DATA")
    names = " | ".join(header.stem for header in headers)
    print(f"| Detector | Lead | {names} | Mean F1 | Flutter left out | CPU s a record |")
    for name, detect in detectors.items():
        report_annotated(name, detect, headers)
    report_stress("attnweb", detect_beats, headers)
    report_rhythms("attnweb", detect_beats)
    if "sleepecg" in detectors:
        report_stress("sleepecg", sleepecg_beats, headers)
        report_rhythms("sleepecg", sleepecg_beats)
        report_agreement()


if __name__ == "__main__":
    main()
