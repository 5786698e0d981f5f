"""False moments, band coverage, edge errors and speed, on simulated traces.

Run `python -m benchmarks.moments`. It exits with status 1 if a target is missed.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

from analysis.arrays import Floats
from analysis.audience.ensemble import ensemble
from analysis.audience.moments import find_moments
from analysis.audience.summary import summarise_video
from analysis.recordings.simulation import simulate_scores

N_AUDIENCES = 200
MAX_FALSE_SHARE = 0.08
COVERAGE = (0.92, 0.98)
MAX_EDGE_ERROR_S = 4
MAX_CPU_S = 5.0


def steady(n_viewers: int, n_seconds: int, memory_s: float) -> Callable[[int], Floats]:
    truth = np.full(n_seconds, 0.5)
    return lambda seed: simulate_scores(truth, n_viewers, seed=seed, memory_s=memory_s)


def ragged(seed: int) -> Floats:
    """A tenth of the seconds are lost, and a third of the viewers leave early."""
    rng = np.random.default_rng([seed, 1])
    scores = steady(18, 300, 8)(seed)
    scores[rng.random(scores.shape) < 0.1] = np.nan
    for row in scores[:6]:
        row[rng.integers(30, 300) :] = np.nan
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


def null_rates(simulate: Callable[[int], Floats]) -> tuple[float, float]:
    """The share of audiences with any moment, and of seconds whose band holds the true mean."""
    audiences = [simulate(seed) for seed in range(N_AUDIENCES)]
    true_mean = np.nanmean(audiences)
    curves = [ensemble(scores) for scores in audiences]
    covered = [(curve.lower <= true_mean) & (true_mean <= curve.upper) for curve in curves]
    false = [bool(find_moments(scores)) for scores in audiences]
    return float(np.mean(false)), float(np.mean(covered))


def recovered_share(n_viewers: int) -> float:
    """How often a dip of 0.2 for 20 s, in 300 s, is the only dip and has both edges right."""
    truth = np.full(300, 0.55)
    truth[100:120] -= 0.2
    hits = 0
    for seed in range(N_AUDIENCES):
        moments = find_moments(simulate_scores(truth, n_viewers, seed=seed))
        errors_s = [
            max(abs(m.start_s - 100), abs(m.end_s - 120)) for m in moments if m.kind == "dip"
        ]
        hits += len(errors_s) == 1 and errors_s[0] <= MAX_EDGE_ERROR_S
    return hits / N_AUDIENCES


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
    print("\n| Viewers | A planted dip is found |\n|---|---|")
    for n_viewers in (6, 8, 12, 24):
        print(f"| {n_viewers} | {recovered_share(n_viewers):.1%} |")
    cpu_s = large_audience_cpu_s()
    print(f"\n500 viewers, 3600 s: curve, moments and trust in {cpu_s:.2f} s of CPU")
    return 0 if met and cpu_s <= MAX_CPU_S else 1


if __name__ == "__main__":
    sys.exit(main())
