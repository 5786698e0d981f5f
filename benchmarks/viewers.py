"""How many viewers it takes to find a dip, from real traces of the four contrasts.

Run `python -m benchmarks.viewers`. The recordings are short and the people few, so audiences are
resampled: each viewer is a random person, whose own scored seconds are spliced into a longer video.
"""

import argparse
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.audience.moments import find_moments
from analysis.methods.method import Method
from analysis.methods.presets import DEFAULT
from benchmarks.contrasts import CONTRASTS, Cut

VIDEO_S, DIP = 300, (140, 160)
PIECE_S = 20
SIZES = (8, 12, 16, 20, 24, 30, 40, 60, 120, 200, 250)
N_AUDIENCES = 200
POWER = 0.8


def people_of(cuts: list[Cut], method: Method) -> list[tuple[Floats, Floats]]:
    """Each trace's low and high seconds."""
    traces = ((cut.truth, t.score) for cut in cuts for t in cut.traces("all", method).values())
    return [(score[truth == 0], score[truth == 1]) for truth, score in traces]


def spliced(seconds: Floats, length_s: int, rng: np.random.Generator) -> Floats:
    """Unbroken pieces keep the trace's slow noise. Their joins differ between viewers."""
    starts = rng.integers(len(seconds), size=length_s // PIECE_S + 2)
    pieces = seconds.take(starts[:, None] + np.arange(PIECE_S), mode="wrap")
    return pieces.ravel()[rng.integers(PIECE_S) :][:length_s]


def is_found(people: list[tuple[Floats, Floats]], n_viewers: int, seed: int) -> bool:
    """Whether a reported dip covers half of the true one."""
    rng, (start_s, end_s) = np.random.default_rng([seed, n_viewers]), DIP
    scores = np.empty((n_viewers, VIDEO_S))
    for row, person in zip(scores, rng.integers(len(people), size=n_viewers), strict=True):
        low, high = people[person]
        row[:], row[start_s:end_s] = spliced(high, VIDEO_S, rng), spliced(low, end_s - start_s, rng)
    dips = (moment for moment in find_moments(scores) if moment.kind == "dip")
    return any(2 * (min(m.end_s, end_s) - max(m.start_s, start_s)) >= end_s - start_s for m in dips)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--one-channel", action="store_true", help="read one forehead channel")
    method = replace(DEFAULT, most_channels=1) if parser.parse_args().one_channel else DEFAULT
    print(f"| Contrast | Points | Found, by viewers | Viewers for {POWER:.0%} |\n{'|---' * 4}|")
    for title, cuts in CONTRASTS.items():
        people, shares = people_of(cuts, method), {}
        for size in SIZES:
            shares[size] = np.mean([is_found(people, size, seed) for seed in range(N_AUDIENCES)])
            if shares[size] >= POWER:
                break
        points = 100 * np.nanmean([np.nanmean(high) - np.nanmean(low) for low, high in people])
        found = ", ".join(f"{size}: {share:.0%}" for size, share in shares.items())
        needed = size if shares[size] >= POWER else f"over {size}"
        print(f"| {title} | {points:.0f} | {found} | {needed} |", flush=True)


if __name__ == "__main__":
    main()
