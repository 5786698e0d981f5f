"""Skin conductance during tasks and at rest, in three Empatica E4 recordings.

Run `python -m benchmarks.signals_skin`. The tags in odd and even places open and close the Stroop
test, the interview and the hyperventilation (Iqbal et al., Sensors 22:8135, 2022).
"""

from pathlib import Path

import numpy as np

from analysis.arrays import Floats
from analysis.features.skin import NAMES, WINDOW_S, skin_features
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Kind
from analysis.statistics import auc
from tests.shared_data import DATA

N_TASKS = 3


def task_and_rest(folder: Path) -> tuple[Floats, Floats]:
    """The features of the windows that lie wholly in a task, and wholly outside them all."""
    recording = read_recording(sorted(folder.glob("*.csv")))
    (channel,) = recording.of_kind(Kind.SKIN_CONDUCTANCE)
    starts_s = np.arange(0, channel.end_s - WINDOW_S, WINDOW_S)
    windows_s = np.array([starts_s, starts_s + WINDOW_S])
    first, last = np.searchsorted([m.time_s for m in recording.markers[: 2 * N_TASKS]], windows_s)
    values = skin_features(channel.samples, channel.rate_hz, windows_s)
    values[:, 0] = np.exp(values[:, 0])
    values[:, 3:] = np.where(values[:, 3:] > 0, values[:, 3:], np.nan)
    return values[(first == last) & (first % 2 == 1)], values[(first == last) & (first % 2 == 0)]


def compared(task: Floats, rest: Floats) -> str:
    task, rest = task[np.isfinite(task)], rest[np.isfinite(rest)]
    return f"{task.mean():.3g} / {rest.mean():.3g} ({auc(rest, task):.2f})"


def main() -> None:
    folders = sorted((DATA / "devices" / "empatica_e4" / "stress_predict").iterdir())
    people = [task_and_rest(folder) for folder in folders]
    print(f"| Task / rest (AUC) | {' | '.join(folder.name for folder in folders)} |")
    print("|---" * (len(folders) + 1) + "|")
    for column, name in enumerate(NAMES):
        cells = (compared(task[:, column], rest[:, column]) for task, rest in people)
        print(f"| {name.removeprefix('log ')} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
