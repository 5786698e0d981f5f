"""Made-up viewers with no device, for tests and benchmarks. They are no evidence."""

from dataclasses import dataclass
from random import Random

import numpy as np

from analysis.recordings import actions as acts
from analysis.recordings.actions import Action
from analysis.recordings.browser.probes import draw_probes
from analysis.recordings.timeline import Play, Span

PROBE_PAUSE_S = 3
# For each viewer, in ten minutes. People differ widely around these.
USUAL = {"skip": 1.0, "replay": 0.8, acts.PAUSED: 1.5, acts.HIDDEN: 0.6, acts.LOST: 0.4}
LEAVING_SHARE = 0.15


@dataclass(frozen=True)
class Planted:
    """Stretches that a share of viewers skip, wander in, feel lost in or leave in."""

    skipping: Span | None = None
    wandering: Span | None = None
    lost: Span | None = None
    leaving: Span | None = None
    share: float = 0.3
    wandering_chance: float = 0.8


def simulate_conduct(
    duration_s: float, planted: Planted, rng: np.random.Generator, *, n_probes: int = 5
) -> tuple[list[Play], list[Action]]:
    """One viewer's plays and actions. Leaving slows and wandering grows as the video goes on."""
    habits = {kind: usual * rng.gamma(1) * duration_s / 600 for kind, usual in USUAL.items()}
    events = [
        (rng.uniform(0, duration_s), kind, rng.uniform(5, 30))
        for kind, mean in habits.items()
        for _ in range(rng.poisson(mean))
    ]
    asked_s = draw_probes(duration_s, n_probes, Random(rng.random()))
    events += [(time_s, "probe", 0) for time_s in asked_s]
    events += [(duration_s * rng.random() ** 2, "leave", 0)] * (rng.random() < LEAVING_SHARE)
    if (span := planted.skipping) and rng.random() < planted.share:
        events.append((span.start_s + rng.uniform(-3, 3), "skip", span.end_s - span.start_s))
    for span, kind in ((planted.lost, acts.LOST), (planted.leaving, "leave")):
        if span and rng.random() < planted.share:
            events.append((rng.uniform(span.start_s, span.end_s), kind, 0))
    return _played(sorted(events), duration_s, planted, rng)


def _played(
    events: list[tuple[float, str, float]],
    duration_s: float,
    planted: Planted,
    rng: np.random.Generator,
) -> tuple[list[Play], list[Action]]:
    plays, actions, at_s, clock_s, wanders = [], [], 0.0, 0.0, rng.beta(2, 6)
    for time_s, kind, length_s in [*events, (duration_s, acts.ENDED, 0)]:
        if time_s < at_s:
            continue  # It was jumped over.
        plays += [Play(clock_s, at_s, time_s)] * (time_s > at_s)
        clock_s += time_s - at_s + PROBE_PAUSE_S
        jump_s = {"skip": length_s, "replay": -length_s}.get(kind, 0)
        at_s = min(max(time_s + jump_s, 0), duration_s)
        if kind == "leave":
            break
        if kind == "probe":
            span, chance = planted.wandering, wanders * (0.7 + 0.6 * time_s / duration_s)
            if span and span.start_s <= time_s < span.end_s:
                chance = planted.wandering_chance
            kind = acts.ELSEWHERE if rng.random() < chance else acts.ON_VIDEO
        actions += [Action(time_s, kind)] * (kind in acts.KINDS)
    return plays, actions
