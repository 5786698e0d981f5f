"""What the lanes find in simulated audiences with no device, and how often they cry wolf."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.audience.conduct import conduct_series
from analysis.audience.evidence.weighing import Weighed, weigh
from analysis.audience.findings import conclude
from analysis.audience.lanes import lane_data, stacked
from analysis.recordings.retention import Retention
from analysis.recordings.simulated_viewers import Planted, simulate_conduct
from analysis.recordings.simulation import simulate_scores
from analysis.recordings.timeline import Span

N_VIEWERS, DURATION_S = 30, 300
SKIPPING, WANDERING, SHORT = Span(70, 100), Span(180, 240), Span(140, 155)
BOTH = Planted(skipping=SKIPPING, wandering=WANDERING)
MOST_FALSE, LEAST_FOUND = 0.05, 0.8


def audience(
    seed: int,
    planted: Planted,
    *,
    n_viewers: int = N_VIEWERS,
    duration_s: int = DURATION_S,
    sensors: bool = False,
) -> Weighed:
    """With `sensors`, everyone also has a score, a heart rate and blinks that share nothing."""
    rng, viewers = np.random.default_rng(seed), []
    for _ in range(n_viewers):
        own = conduct_series(*simulate_conduct(duration_s, planted, rng), duration_s)
        if sensors:
            heart = 70 + np.convolve(rng.normal(size=duration_s + 7), np.ones(8), "valid")
            own |= {"heart": heart, "blinks": rng.poisson(0.25, duration_s) * 1.0}
        viewers.append(own)
    scores = np.full((n_viewers, duration_s), np.nan)
    if sensors:
        scores = simulate_scores(np.full(duration_s, 0.5), n_viewers, seed=seed)
    return weigh(*conclude(scores), scores, lane_data(stacked(viewers)))


def imported(seed: int, drop: float = 0) -> Weighed:
    """From 50 to 50,000 people, who leave early, steadily and at the end, and `drop` half way."""
    rng, places = np.random.default_rng(seed), np.arange(100)
    hazard = 0.005 + 0.12 * np.exp(-places / 1.5) + 0.3 * (places > 97) + drop * (places == 50)
    staying = [round(50 * 1000 ** rng.random())]
    for chance in hazard[:-1]:
        staying.append(rng.binomial(staying[-1], 1 - chance))
    replays = rng.poisson(np.array(staying) * 0.01 * rng.gamma(1, size=100))
    curve = Retention(places * DURATION_S / 100, (staying + replays) / staying[0])
    nobody = np.empty((0, DURATION_S))
    return weigh(*conclude(nobody), nobody, [], curve)


def finds(weighed: Weighed, lane: str, span: Span) -> bool:
    """Whether a finding in that lane has its middle in the span."""
    own = (each for each in weighed.findings if each.lane == lane)
    return any(span.start_s - 7 <= (each.start_s + each.end_s) / 2 <= span.end_s for each in own)


def cries_wolf(weighed: Weighed) -> bool:
    return bool(weighed.moments or weighed.findings)


NOTHING = Planted()
FALSE: dict[str, Callable[[int], Weighed]] = {
    "30 viewers, 5 min": lambda seed: audience(seed, NOTHING),
    "30 viewers, 20 min": lambda seed: audience(seed, NOTHING, duration_s=1200),
    "10 viewers, 5 min": lambda seed: audience(seed, NOTHING, n_viewers=10),
    "30 viewers with a score, heart and blinks": lambda seed: audience(seed, NOTHING, sensors=True),
    "imported retention": imported,
}
FOUND: dict[str, Callable[[int], bool]] = {
    "30% skip 30 s": lambda seed: finds(audience(seed, BOTH), "skipped", SKIPPING),
    "80% wander for 60 s": lambda seed: finds(audience(seed, BOTH), "wandering", WANDERING),
}
ALSO: dict[str, Callable[[int], bool]] = {
    "60% wander for 60 s": lambda seed: finds(
        audience(seed, replace(BOTH, wandering_chance=0.6)), "wandering", WANDERING
    ),
    "30% are lost within 15 s": lambda s: finds(audience(s, Planted(lost=SHORT)), "lost", SHORT),
    "30% leave within 15 s": lambda s: finds(
        audience(s, Planted(leaving=SHORT)), "watching", SHORT
    ),
    "15% of an imported audience leave at once": lambda seed: finds(
        imported(seed, 0.15), "retention", SHORT
    ),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--audiences", type=int, default=400)
    parser.add_argument("--first-seed", type=int, default=20_000)
    args = parser.parse_args()
    seeds, met = range(args.first_seed, args.first_seed + args.audiences), True
    for name, make in FALSE.items():
        share = np.mean([cries_wolf(make(seed)) for seed in seeds])
        met &= bool(share <= MOST_FALSE)
        print(f"Nothing planted, {name}: any finding in {share:.1%}", flush=True)
    for name, found in (FOUND | ALSO).items():
        share = np.mean([found(seed) for seed in seeds])
        met &= bool(share >= LEAST_FOUND or name in ALSO)
        print(f"{name}: found in {share:.1%}", flush=True)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
