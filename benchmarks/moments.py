"""False moments, band coverage, edge errors and speed, on simulated traces.

Run `python -m benchmarks.moments`. It exits with status 1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import ensemble
from analysis.audience.moments import find_changes, find_moments
from analysis.audience.summary import summarise_video
from analysis.methods.smoothing import steady as keep_edges
from analysis.recordings.simulation import simulate_scores

N_AUDIENCES = 200
MAX_FALSE_SHARE = 0.05
COVERAGE = (0.92, 0.98)
MAX_EDGE_ERROR_S = 4
MAX_CPU_S = 5.0


def steady(n_viewers: int, n_seconds: int, memory_s: float) -> Callable[[int], Floats]:
    truth = np.full(n_seconds, 0.5)
    return lambda seed: simulate_scores(truth, n_viewers, seed=seed, memory_s=memory_s)


def ragged(seed: int) -> Floats:
    return _with_gaps(steady(18, 300, 8)(seed), np.random.default_rng([seed, 1]))


def _with_gaps(scores: Floats, rng: np.random.Generator) -> Floats:
    """A tenth of the seconds are lost, and a third of the viewers leave early."""
    scores = np.where(rng.random(scores.shape) < 0.1, np.nan, scores)
    for row in scores[: len(scores) // 3]:
        row[rng.integers(len(row) // 10, len(row)) :] = np.nan
    return scores


def skewed(seed: int) -> Floats:
    """Scores that pile up near 0, as a classifier gives for a bored audience."""
    return 1 / (1 + np.exp(1.5 - 12 * (steady(24, 300, 8)(seed) - 0.5)))


NULL_AUDIENCES = {
    "6 viewers, 120 s": steady(6, 120, 8),
    "12 viewers, 300 s": steady(12, 300, 8),
    "24 viewers, 120 s, 2 s memory": steady(24, 120, 2),
    "24 viewers, 300 s, 60 s memory": steady(24, 300, 60),
    "60 viewers, 600 s": steady(60, 600, 8),
    "18 viewers, gaps and early ends": ragged,
    "24 viewers, scores piled near 0": skewed,
}


def drifting(
    shape: Callable[[Floats], Floats], n_viewers: int, n_seconds: int, *, squashed: bool = False
) -> Callable[[int], Floats]:
    """`shape` of the time in seconds, at either sign and at a size from faint to overwhelming.

    Viewers differ in size, and every other audience is ragged. `squashed` puts the drift in the
    log-odds, and then through the smoother that `default` uses.
    """

    def simulate(seed: int) -> Floats:
        rng, times_s = np.random.default_rng([seed, 2]), np.arange(n_seconds, dtype=float)
        size = rng.choice([-1, 1]) * np.geomspace(0.05, 3 if squashed else 0.8, 20)[seed // 2 % 20]
        drift = size * rng.normal(1, 0.4, (n_viewers, 1)) * shape(times_s)
        scores = steady(n_viewers, n_seconds, 8)(seed) + drift
        if squashed:
            odds = np.exp(5 * (scores - 0.5) + rng.normal(0, 1.3, scores.shape))
            shares = np.stack([1 / (1 + odds), odds / (1 + odds)], axis=-1)
            scores = np.array(
                [keep_edges(each, np.zeros(n_seconds, int), 6)[:, 1] for each in shares]
            )
        return _with_gaps(np.clip(scores, 0, 1), rng) if seed % 2 else np.clip(scores, 0, 1)

    return simulate


def line(times_s: Floats) -> Floats:
    return times_s / len(times_s) - 0.5


def settling(constant_s: float) -> Callable[[Floats], Floats]:
    return lambda times_s: np.exp(-times_s / constant_s)


DRIFTING_AUDIENCES = {
    "A line; 6 viewers, 60 s": drifting(line, 6, 60),
    "A line; 24 viewers, 300 s": drifting(line, 24, 300),
    "A line, squashed; 24 viewers, 120 s": drifting(line, 24, 120, squashed=True),
    "A square root; 60 viewers, 600 s": drifting(lambda t: np.sqrt(t / 600) - 0.5, 60, 600),
    "An arch, squashed; 12 viewers, 300 s": drifting(
        lambda t: np.sin(t / 120) - 0.5, 12, 300, squashed=True
    ),
    "Settling in 5 s; 24 viewers, 120 s": drifting(settling(5), 24, 120),
    "Settling in 5 s, squashed; 24 viewers, 120 s": drifting(settling(5), 24, 120, squashed=True),
    "Settling in 20 s, squashed; 60 viewers, 180 s": drifting(settling(20), 60, 180, squashed=True),
    "Settling in 90 s; 12 viewers, 3600 s": drifting(settling(90), 12, 3600),
    "Settling and a line, squashed; 24 viewers, 300 s": drifting(
        lambda t: settling(15)(t) + line(t), 24, 300, squashed=True
    ),
}


def drift_rates(
    simulate: Callable[[int], Floats], n_audiences: int = N_AUDIENCES
) -> tuple[float, float]:
    """The shares of audiences with any moment, and with a slow change reported."""
    found = [find_changes(simulate(seed)) for seed in range(n_audiences)]
    return (
        float(np.mean([bool(each.moments) for each in found])),
        float(np.mean([bool(each.drifts) for each in found])),
    )


def null_rates(simulate: Callable[[int], Floats]) -> tuple[float, float]:
    """The share of audiences with any moment, and of seconds whose band holds the true mean."""
    audiences = [simulate(seed) for seed in range(N_AUDIENCES)]
    true_mean = np.nanmean(audiences)
    curves = [ensemble(scores) for scores in audiences]
    covered = [(curve.lower <= true_mean) & (true_mean <= curve.upper) for curve in curves]
    false = [bool(find_moments(scores)) for scores in audiences]
    return float(np.mean(false)), float(np.mean(covered))


def dip_rates(n_viewers: int, start_s: int = 100, fall: float = 0) -> tuple[float, float]:
    """For a dip of 0.2 for 20 s, in 300 s that decline by `fall`.

    How often it is the only dip and has both edges right, and how often a slow change is reported.
    """
    truth = 0.55 - fall * line(np.arange(300.0))
    truth[start_s : start_s + 20] -= 0.2
    hits = drifts = 0
    for seed in range(N_AUDIENCES):
        found = find_changes(simulate_scores(truth, n_viewers, seed=seed))
        errors_s = [
            max(abs(m.start_s - start_s), abs(m.end_s - start_s - 20))
            for m in found.moments
            if m.kind == "dip"
        ]
        hits += len(errors_s) == 1 and errors_s[0] <= MAX_EDGE_ERROR_S
        drifts += bool(found.drifts)
    return hits / N_AUDIENCES, drifts / N_AUDIENCES


DIPS = {
    **{f"{n} viewers": (n, 100, 0.0) for n in (6, 8, 12, 24)},
    "12 viewers, at the start": (12, 0, 0.0),
    "12 viewers, at the end": (12, 280, 0.0),
    "12 viewers, on a fall of 0.3": (12, 100, 0.3),
}


def large_audience_cpu_s() -> float:
    scores = simulate_scores(0.5 + 0.1 * np.sin(np.arange(3600) / 40), 500, seed=0)
    started = time.process_time()
    summarise_video("An hour", scores)
    return time.process_time() - started


def main() -> int:
    met = True
    print("| Audience that shares nothing | Any moment | Band covers the mean |\n|---|---|---|")
    for name, simulate in NULL_AUDIENCES.items():
        false, covered = null_rates(simulate)
        met &= false <= MAX_FALSE_SHARE and COVERAGE[0] <= covered <= COVERAGE[1]
        print(f"| {name} | {false:.1%} | {covered:.1%} |")
    print("\n| Audience that shares a drift | Any moment | Slow change reported |\n|---|---|---|")
    for name, simulate in DRIFTING_AUDIENCES.items():
        false, reported = drift_rates(simulate)
        met &= false <= MAX_FALSE_SHARE
        print(f"| {name} | {false:.1%} | {reported:.1%} |")
    print("\n| A planted dip | Found | Slow change reported |\n|---|---|---|")
    for name, dip in DIPS.items():
        found, reported = dip_rates(*dip)
        print(f"| {name} | {found:.1%} | {reported:.1%} |")
    cpu_s = large_audience_cpu_s()
    print(f"\n500 viewers, 3600 s: curve, moments and trust in {cpu_s:.2f} s of CPU")
    return 0 if met and cpu_s <= MAX_CPU_S else 1


if __name__ == "__main__":
    sys.exit(main())
