"""The four contrasts and the placebos: which real seconds calibrate, and which are scored."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate
from pathlib import Path

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.scoring import Trace, Viewer, score_study
from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Play, Segment, Span, Timeline, as_blocks
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc
from tests.shared_data import DATA

Spans = Sequence[tuple[int, int]]

TASKS, LISTEN, LISTS = "four-tasks", "listen-or-memorise", "short-or-long"
TRIAL_S = 25
TRIAL_STARTS_S = {"relax": (0, 175, 250), "arithmetic": (25, 100, 275), "stroop": (50, 125, 200)}
# Settings were chosen on every second person. The others are for the report alone.
PEOPLE = {"reported": slice(1, None, 2), "tuned": slice(0, None, 2), "all": slice(None)}


@dataclass(frozen=True)
class Cut:
    """Spans of a study's recordings. The scored ones are joined in time order, as one video."""

    study: str
    low: Spans
    high: Spans
    scored_low: Spans
    scored_high: Spans

    @property
    def swapped(self) -> "Cut":
        return Cut(self.study, self.scored_low, self.scored_high, self.low, self.high)

    @property
    def scored(self) -> list[tuple[int, int]]:
        return sorted([*self.scored_low, *self.scored_high])

    @property
    def truth(self) -> Ints:
        """1 in each high second of the video, and 0 in each low one."""
        labels = [int(span in self.scored_high) for span in self.scored]
        return np.repeat(labels, [end_s - start_s for start_s, end_s in self.scored])

    @property
    def segments(self) -> list[Segment]:
        return [Segment(i, i + 1, label=("low", "high")[y]) for i, y in enumerate(self.truth)]

    def viewing(self, recording: Recording) -> Viewing:
        edges_s = list(accumulate((end_s - start_s for start_s, end_s in self.scored), initial=0))
        plays = (Play(span[0], *edges_s[i : i + 2]) for i, span in enumerate(self.scored))
        low, high = (as_blocks(Span(*span) for span in state) for state in (self.low, self.high))
        return Viewing(recording, Timeline(edges_s[-1], tuple(plays)), low, high)

    def viewers(self, people: str, method: Method, channels: Sequence[str] = ()) -> list[Viewer]:
        """With no labels. The joins are hidden, or the smoother would know where states change."""
        viewers = []
        for code, recording in recordings(self.study, people).items():
            features = extract_features(self.viewing(recording), method, channels, anyway=True)
            viewers.append(Viewer(code, code, "", replace(features, runs=0 * features.runs)))
        return viewers

    def traces(self, people: str, method: Method) -> Mapping[str, Trace]:
        return score_study(self.viewers(people, method), method).traces

    def auc(self, score: Floats) -> float:
        """NaN if the viewer lost all of one state's seconds."""
        low, high = (score[(self.truth == label) & np.isfinite(score)] for label in (0, 1))
        return auc(low, high) if len(low) and len(high) else np.nan


@cache
def recordings(study: str, people: str = "all", data: Path = DATA) -> dict[str, Recording]:
    """The two Muse studies share their people, so they are split as one."""
    if people != "all":
        together = [study] if study == TASKS else [LISTEN, LISTS]
        codes = sorted({code for each in together for code in recordings(each)})[PEOPLE[people]]
        return {code: each for code, each in recordings(study).items() if code in codes}
    with open_study(data / study) as folder:
        duration_s = folder.videos[0].duration_s or 0
        return {s.participant: load_viewing(s, duration_s).recording for s in folder.sessions}


def trials(task: str, numbers: Sequence[int], from_s: int = 0, to_s: int = TRIAL_S) -> Spans:
    return [(TRIAL_STARTS_S[task][n] + from_s, TRIAL_STARTS_S[task][n] + to_s) for n in numbers]


def against_relaxing(task: str, calibrating: Sequence[int], *part_s: int) -> Cut:
    scored = [number for number in range(3) if number not in calibrating]
    states = ("relax", task)
    calibration = (trials(state, calibrating, *part_s) for state in states)
    return Cut(TASKS, *calibration, *(trials(state, scored) for state in states))


_LISTEN = Cut(LISTEN, [(0, 25)], [(25, 53)], [(67, 85)], [(53, 67), (85, 99)])
_LISTS = Cut(LISTS, [(0, 30)], [(30, 70)], [(70, 82), (102, 114)], [(82, 102), (114, 134)])
_PAIRS = ([0, 1], [0, 2], [1, 2])

# Each trial takes its turn to calibrate.
CONTRASTS = {
    "Relaxing or arithmetic": [against_relaxing("arithmetic", [n]) for n in range(3)],
    "Relaxing or Stroop": [against_relaxing("stroop", [n]) for n in range(3)],
    "Listening or memorising": [_LISTEN, _LISTEN.swapped],
    "Short or long lists": [_LISTS, _LISTS.swapped],
}
# Two blocks of 12 s for each state: as much calibration as above.
IN_BLOCKS = {
    "Relaxing or arithmetic": [against_relaxing("arithmetic", pair, 6, 18) for pair in _PAIRS],
    "Relaxing or Stroop": [against_relaxing("stroop", pair, 6, 18) for pair in _PAIRS],
}
# One state throughout. "High" always comes later, so that a score which follows time would show.
PLACEBO = [
    Cut(LISTEN, [(25, 39)], [(39, 53)], [(53, 67)], [(85, 99)]),
    *(
        Cut(TASKS, trials(t, [0]), trials(t, [1]), trials(t, [2], 0, 12), trials(t, [2], 12, 24))
        for t in TRIAL_STARTS_S
    ),
]
# The same, but each trial's first half calibrates and its second half is scored.
FLATTERING_PLACEBO = [
    Cut(TASKS, *(trials(task, [n], *half) for half in ((0, 12), (12, 24)) for n in (0, 1)))
    for task in TRIAL_STARTS_S
]


def _placebo_blocks(task: str) -> list[Cut]:
    """Low, high, high, low: within one trial, and over two."""
    over_two = [each for n in (0, 1) for s in (0, 12) for each in trials(task, [n], s, s + 12)]
    in_one = [each for s in (0, 6, 12, 18) for each in trials(task, [1], s, s + 6)]
    scored = trials(task, [2], 0, 12), trials(task, [2], 12, 24)
    return [Cut(TASKS, [a, d], [b, c], *scored) for a, b, c, d in (over_two, in_one)]


PLACEBO_BLOCKS = [
    Cut(LISTEN, [(25, 39), (85, 99)], [(39, 53), (53, 67)], [(0, 12)], [(12, 24)]),
    *(cut for task in TRIAL_STARTS_S for cut in _placebo_blocks(task)),
]
