"""Moments in real EEG: rest-and-sums laid along other timelines, and along none.

Run `python -m benchmarks.recut`. It scores Fp1, and then names no channels. It needs the recordings
(ATTNWEB_DATA), and exits with status 1 if a target is missed.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.audience.moments import Moment, find_changes, find_moments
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
MAX_FALSE_SHARE = 0.05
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
    "A block at the start": (90, [(0, 12)]),
    "A step that lasts": (120, [(80, 120)]),
    "Mostly sums": (60, [(5, 25), (35, 55)]),
    "Rest only": (80, []),
    "Sums only": (40, [(0, 40)]),
}
# The share of sums that is faded into 80 s of rest, by second.
FADES: dict[str, Callable[[Floats], Floats]] = {
    "Falling steadily": lambda times_s: 1 - times_s / 80,
    "Rising ever faster": lambda times_s: (times_s / 80) ** 2,
    "Settling in 5 s": lambda times_s: np.exp(-times_s / 5),
    "Settling in 20 s": lambda times_s: np.exp(-times_s / 20),
    "Settling, then rising": lambda times_s: 0.8 * np.exp(-times_s / 8) + times_s / 160,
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
    return _mixed(viewing, [(seconds, np.ones(duration_s))])


def faded(viewing: Viewing, shares: Floats, rng: np.random.Generator) -> Viewing:
    """Rest and sums mixed by power. Each starts anywhere, so that viewers share only the fade."""
    rest, sums = (
        np.resize(np.roll(seconds, rng.integers(len(seconds))), len(shares))
        for seconds in (REST_S, SUMS_S)
    )
    return _mixed(viewing, [(rest, np.sqrt(1 - shares)), (sums, np.sqrt(shares))])


def _mixed(viewing: Viewing, parts: Sequence[tuple[Ints, Floats]]) -> Viewing:
    """Each part gives the old second to play at each new one, and its gain."""
    start_s, channels = viewing.timeline.plays[0].recording_start_s, []
    for channel in viewing.recording.channels:
        first, rate = round(start_s * channel.rate_hz), round(channel.rate_hz)
        padded = np.pad(channel.samples[first:], (0, 120 * rate), constant_values=np.nan)
        by_second = padded[: 120 * rate].reshape(120, rate)
        video = np.sum([by_second[seconds] * gains[:, None] for seconds, gains in parts], axis=0)
        channels.append(replace(channel, samples=np.append(channel.samples[:first], video)))
    recording = replace(viewing.recording, channels=tuple(channels))
    timeline = Timeline.from_offset(start_s, len(parts[0][0]))
    return replace(viewing, recording=recording, timeline=timeline)


def viewers_of(cuts: dict[str, Viewing], channels: Sequence[str]) -> list[Viewer]:
    """With no labelled segments, so that only calibration teaches the model."""
    features = {code: extract_features(cut, METHOD, channels) for code, cut in cuts.items()}
    return [Viewer(code, code, "", each, ()) for code, each in features.items()]


def scores_of(viewers: Sequence[Viewer]) -> Floats:
    return np.array([trace.score for trace in score_study(viewers, METHOD).traces.values()])


def audiences_of(viewers: Sequence[Viewer]) -> list[Floats]:
    """The traces of everyone, and then of seeded halves, each scored as a study of its own."""
    rng = np.random.default_rng(0)
    halves = [rng.permutation(len(viewers))[: len(viewers) // 2] for _ in range(N_HALVES)]
    return [scores_of(viewers), *(scores_of([viewers[i] for i in half]) for half in halves)]


def is_right(moments: Sequence[Moment], duration_s: int, blocks: Blocks) -> bool:
    """A peak for each block and no other; or, where nothing happens, no moment at all."""
    if sum(end_s - start_s for start_s, end_s in blocks) in (0, duration_s):
        return not moments
    peaks = [(moment.start_s, moment.end_s) for moment in moments if moment.kind == "peak"]
    return len(peaks) == len(blocks) and abs(np.subtract(peaks, blocks)).max() <= MAX_EDGE_ERROR_S


def check_timelines(viewings: dict[str, Viewing], channels: Sequence[str]) -> bool:
    met = True
    print(f"| Timeline | Sums at, s | Peaks found, s | Right | Halves right |\n{'|---' * 5}|")
    for name, timeline in TIMELINES.items():
        cuts = {code: recut(viewing, *timeline) for code, viewing in viewings.items()}
        moments, *halves = map(find_moments, audiences_of(viewers_of(cuts, channels)))
        right, n = is_right(moments, *timeline), sum(is_right(half, *timeline) for half in halves)
        met &= right
        peaks = [(moment.start_s, moment.end_s) for moment in moments if moment.kind == "peak"]
        planted, found = (
            ", ".join(f"{a}-{b}" for a, b in s) or "none" for s in (timeline[1], peaks)
        )
        print(f"| {name} | {planted} | {found} | {'yes' if right else 'NO'} | {n} of {N_HALVES} |")
    return met


def check_fades(viewings: dict[str, Viewing], channels: Sequence[str]) -> bool:
    """The halves overlap, so the target is for all the fades together."""
    rng, false = np.random.default_rng(0), []
    print(f"\n| Fade | Drift reported | Moments | Halves with a moment |\n{'|---' * 4}|")
    for name, fade in FADES.items():
        shares = fade(np.arange(80) + 0.5)
        cuts = {code: faded(viewing, shares, rng) for code, viewing in viewings.items()}
        audiences = audiences_of(viewers_of(cuts, channels))
        counts = [len(find_moments(scores)) for scores in audiences]
        false += [count > 0 for count in counts]
        drifts = find_changes(audiences[0]).drifts
        told = ", ".join(f"{each.kind} {each.change:+.2f}" for each in drifts) or "none"
        print(f"| {name} | {told} | {counts[0]} | {np.count_nonzero(counts[1:])} of {N_HALVES} |")
    return bool(np.mean(false) <= MAX_FALSE_SHARE)


def main() -> int:
    viewings, met = load_viewings(), True
    for channels in (["Fp1"], []):
        print(f"\nChannels named: {', '.join(channels) or 'none'}\n")
        met &= check_timelines(viewings, channels) & check_fades(viewings, channels)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
