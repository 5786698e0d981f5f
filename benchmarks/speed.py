"""Time from arrays to held-out traces on the published workload: 69 recordings of 400 s at 512 Hz.

The recordings are simulated, which is fair for timing and says nothing of accuracy.
"""

import argparse
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from analysis.arrays import Floats
from analysis.features.filters import centred
from analysis.methods.extract import extract_features
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT, DFT, DWT, GF
from analysis.methods.scoring import StudyScores, Viewer, score_study
from analysis.recordings.cleaning import clean_eeg
from analysis.recordings.quality import assess_channel
from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.simulation import simulate_eeg
from analysis.recordings.timeline import Segment, Span, Timeline
from analysis.recordings.viewing import Viewing
from benchmarks import peers, plain

N_VIEWERS, RATE_HZ, CALIBRATION_S = 69, 512, 40
LABELS = np.repeat([0, 1, 0, 1], [20, 20, 180, 180])
SEGMENTS = (Segment(0, 180, label="low"), Segment(180, 360, label="high"))
TARGET = 5.0
NOT_REPEATED_S = 15.0
BRAINFLOW, LENT = "BrainFlow mindfulness", "Quality check and blink removal alone"

Extractor = Callable[[Floats, int], Floats]


def simulated(n_viewers: int) -> Iterator[Channel]:
    for seed in range(n_viewers):
        signal_uv = simulate_eeg(0.2 + 0.6 * LABELS, rate_hz=RATE_HZ, seed=seed)
        yield Channel("Fp1", Kind.EEG, "uV", RATE_HZ, signal_uv.astype(np.float32))


def as_viewer(method: Method, number: int, channel: Channel) -> Viewer:
    timeline = Timeline.from_offset(CALIBRATION_S, len(LABELS) - CALIBRATION_S)
    viewing = Viewing(Recording("simulated", (channel,)), timeline, Span(0, 20), Span(20, 40))
    return Viewer(str(number), str(number), "video", extract_features(viewing, method), SEGMENTS)


def ours(method: Method, channels: Iterable[Channel]) -> StudyScores:
    return score_study([as_viewer(method, *each) for each in enumerate(channels)], method)


def like_default(extract: Extractor, channels: Iterable[Channel]) -> list[Floats]:
    """The peers have no quality check or blink removal, so they are lent ours."""
    people = []
    for channel in channels:
        assess_channel(channel)
        people.append(extract(clean_eeg(channel).samples, RATE_HZ))
    return plain.personal_traces(people, LABELS, CALIBRATION_S)


def like_gf(extract: Extractor, channels: Iterable[Channel]) -> list[Floats]:
    people = []
    for channel in channels:
        assess_channel(channel)
        signal_uv = centred(channel.samples, RATE_HZ)
        signal_uv = plain.without_spikes(signal_uv, GF.spike_low_uv, GF.spike_high_uv)
        people.append(extract(signal_uv, RATE_HZ))
    return plain.neighbour_traces(people, LABELS, CALIBRATION_S)


def lent_stages(channels: Iterable[Channel]) -> None:
    for channel in channels:
        assess_channel(channel)
        clean_eeg(channel)


def brainflow(channels: Iterable[Channel]) -> list[Floats]:
    return [peers.brainflow_mindfulness(channel.samples, RATE_HZ) for channel in channels]


RUNS: dict[str, Callable[[list[Channel]], object]] = {
    **{method.name: partial(ours, method) for method in (DEFAULT, GF, DFT, DWT)},
    BRAINFLOW: brainflow,
    LENT: lent_stages,
    "default, plain": partial(
        like_default, partial(plain.each_second, features=plain.band_features)
    ),
    "default, mne-features": partial(like_default, peers.mne_band_features),
    "gf, plain": partial(like_gf, partial(plain.each_second, features=plain.gradient_features)),
    "gf, mne-features": partial(like_gf, peers.mne_gradient_features),
}


def cpu_s(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def compare(repeats: int) -> bool:
    channels = list(simulated(N_VIEWERS))
    for run in RUNS.values():
        run(channels[:3])  # Imports and compilation are not the workload.
    best = dict.fromkeys(RUNS, 0.0)
    for name in list(RUNS) * repeats:
        if best[name] < NOT_REPEATED_S:
            best[name] = min(best[name] or np.inf, cpu_s(partial(RUNS[name], channels)))
    print("| Run | CPU s |\n|---|---|")
    print("\n".join(f"| {name} | {seconds:.2f} |" for name, seconds in best.items()), end="\n\n")
    rival_s = {n: min(best[f"{n}, plain"], best[f"{n}, mne-features"]) for n in ("default", "gf")}
    for name, seconds in rival_s.items():
        print(
            f"{name} is {seconds / best[name]:.1f} times as fast as the fastest peer that does the "
            f"same work, and {best[BRAINFLOW] / best[name]:.1f} times as fast as BrainFlow."
        )
    own = (rival_s["default"] - best[LENT]) / (best["default"] - best[LENT])
    print(f"Without the stages that the peers borrow, default is {own:.1f} times as fast.")
    return all(seconds / best[name] >= TARGET for name, seconds in rival_s.items())


def grow() -> None:
    print("\n| Viewers | Features, s | Training and scoring, s | Peak MiB |\n|---|---|---|---|")
    recordings = list(simulated(N_VIEWERS))
    ours(DEFAULT, recordings[:3])
    for channels in (recordings, 10 * recordings):
        began = time.process_time()
        viewers = [as_viewer(DEFAULT, *each) for each in enumerate(channels)]
        features_s = time.process_time() - began
        scoring_s = cpu_s(partial(score_study, viewers, DEFAULT))
        tracemalloc.start()
        ours(DEFAULT, channels)
        peak_mib = tracemalloc.get_traced_memory()[1] / 1024**2
        tracemalloc.stop()
        print(f"| {len(channels)} | {features_s:.2f} | {scoring_s:.2f} | {peak_mib:.0f} |")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="the fastest of these is reported")
    parser.add_argument("--only", choices=("peers", "growth"))
    args = parser.parse_args()
    import sklearn.neighbors  # noqa: F401  (only loaded libraries can be limited to one thread)

    with threadpool_limits(1):
        met = args.only == "growth" or compare(args.repeats)
        if args.only != "peers":
            grow()
    return 0 if met else 1


if __name__ == "__main__":
    raise SystemExit(main())
