"""Moments in real EEG: rest-and-sums laid along other timelines, and along none.

Run `python -m benchmarks.recut`. It needs the recordings (ATTNWEB_DATA), and exits with status 1
if the whole audience misses a target.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.audience.moments import Moment, find_moments
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.methods.extract import extract_features
from analysis.methods.presets import get_method
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.timeline import Timeline
from analysis.recordings.viewing import Viewing
from benchmarks.beats import DATA

Blocks = Sequence[tuple[int, int]]

METHOD = get_method("default")
MAX_EDGE_ERROR_S = 4
N_HALVES = 20
# Where each person's 80 s of rest and 40 s of sums lie in the folder's own timeline.
REST_S = np.r_[0:30, 50:80, 100:120]
SUMS_S = np.r_[30:50, 80:100]
# The length of each video, and its blocks of sums. The rest of it is rest.
TIMELINES: dict[str, tuple[int, Blocks]] = {
    "The folder's own": (120, [(30, 50), (80, 100)]),
    "Uneven blocks": (120, [(15, 40), (85, 100)]),
    "Three blocks": (120, [(20, 32), (50, 66), (95, 107)]),
    "Four short blocks": (120, [(10, 20), (40, 50), (70, 80), (100, 110)]),
    "One long block": (120, [(45, 85)]),
    "One short block": (90, [(50, 60)]),
    "Blocks at both ends": (120, [(0, 20), (100, 120)]),
    "Mostly sums": (60, [(5, 25), (35, 55)]),
    "Rest only": (80, []),
    "Sums only": (40, [(0, 40)]),
}


def load_viewings() -> dict[str, Viewing]:
    with open_study(DATA / "rest-and-sums") as folder:
        return {each.participant: load_viewing(each, 120) for each in folder.sessions}


def recut(viewing: Viewing, duration_s: int, blocks: Blocks) -> Viewing:
    """The same calibration, followed by the person's rest and sums in another order."""
    busy = np.zeros(duration_s, dtype=bool)
    for block in blocks:
        busy[slice(*block)] = True
    seconds = np.zeros(duration_s, dtype=int)
    seconds[busy], seconds[~busy] = SUMS_S[: busy.sum()], REST_S[: (~busy).sum()]
    channel, start_s = viewing.recording.channels[0], viewing.timeline.plays[0].recording_start_s
    first, rate = round(start_s * channel.rate_hz), round(channel.rate_hz)
    taken = np.r_[:first, (first + rate * seconds[:, None] + np.arange(rate)).ravel()]
    padded = np.pad(channel.samples, (0, 120 * rate), constant_values=np.nan)
    recording = replace(viewing.recording, channels=(replace(channel, samples=padded[taken]),))
    return replace(viewing, recording=recording, timeline=Timeline.from_offset(start_s, duration_s))


def viewers_of(viewings: dict[str, Viewing], duration_s: int, blocks: Blocks) -> list[Viewer]:
    """With no labelled segments, so that only calibration teaches the model."""
    cuts = {code: recut(viewing, duration_s, blocks) for code, viewing in viewings.items()}
    return [Viewer(c, c, "", extract_features(cut, METHOD, ["Fp1"]), ()) for c, cut in cuts.items()]


def moments_of(viewers: Sequence[Viewer]) -> list[Moment]:
    return find_moments(np.array([t.score for t in score_study(viewers, METHOD).traces.values()]))


def is_right(moments: Sequence[Moment], duration_s: int, blocks: Blocks) -> bool:
    """A peak for each block and no other; or, where nothing happens, no moment at all."""
    if sum(end_s - start_s for start_s, end_s in blocks) in (0, duration_s):
        return not moments
    peaks = [(moment.start_s, moment.end_s) for moment in moments if moment.kind == "peak"]
    return len(peaks) == len(blocks) and abs(np.subtract(peaks, blocks)).max() <= MAX_EDGE_ERROR_S


def main() -> int:
    viewings, rng, met = load_viewings(), np.random.default_rng(0), True
    halves = [rng.permutation(len(viewings))[: len(viewings) // 2] for _ in range(N_HALVES)]
    print(f"| Timeline | Sums at, s | Peaks found, s | Right | Halves right |\n{'|---' * 5}|")
    for name, timeline in TIMELINES.items():
        viewers = viewers_of(viewings, *timeline)
        moments = moments_of(viewers)
        right = is_right(moments, *timeline)
        met &= right
        n = sum(is_right(moments_of([viewers[i] for i in half]), *timeline) for half in halves)
        peaks = [(moment.start_s, moment.end_s) for moment in moments if moment.kind == "peak"]
        planted, found = (
            ", ".join(f"{a}-{b}" for a, b in s) or "none" for s in (timeline[1], peaks)
        )
        print(f"| {name} | {planted} | {found} | {'yes' if right else 'NO'} | {n} of {N_HALVES} |")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
