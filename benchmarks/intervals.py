"""`ecg` and `fusion` on rest-and-sums, from its ECG and from that ECG's list of beat intervals.

Run `python -m benchmarks.intervals`. The lists come from attnweb's own detector, not from a strap.
"""

import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.errors import InputError
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.presets import ECG, FUSION
from analysis.methods.scoring import Viewer
from analysis.recordings.detect import beats_in
from analysis.recordings.merging import merge_recordings
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Kind
from analysis.recordings.viewing import Viewing
from benchmarks.labelled import Study, from_calibration, load
from tests.shared_data import DATA


def with_list(viewing: Viewing) -> Viewing:
    """The ECG gives way to a file of its intervals, in whole milliseconds."""
    beats_s = beats_in(viewing.recording).times_s
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rr.txt")
        np.savetxt(path, np.diff(np.rint(beats_s * 1000)), "%d")
        strap = read_recording(path)
    headset = replace(viewing.recording, channels=viewing.recording.of_kind(Kind.EEG))
    return replace(viewing, recording=merge_recordings(headset, strap, beats_s[0]))


def viewers_of(study: Study, method: Method) -> list[Viewer]:
    viewers = []
    for code, viewing in study.viewings.items():
        try:
            features = extract_features(viewing, method)
        except InputError:
            continue
        viewers.append(Viewer(code, code, "", features, study.segments))
    return viewers


def main() -> None:
    study = load(DATA / "rest-and-sums")
    listed = {code: with_list(viewing) for code, viewing in study.viewings.items()}
    cases = {
        "ECG": study.viewings,
        "intervals": listed,
        "intervals for every second viewer": study.viewings | dict(list(listed.items())[::2]),
    }
    print("| Method | Heart data | Viewers | Viewer AUC | Ensemble AUC |\n|---|---|---|---|---|")
    for method in (ECG, FUSION):
        for name, viewings in cases.items():
            viewers = viewers_of(replace(study, viewings=viewings), method)
            figures = from_calibration(viewers, method)
            print(f"| `{method.name}` | {name} | {len(viewers)} | {figures} |")


if __name__ == "__main__":
    main()
