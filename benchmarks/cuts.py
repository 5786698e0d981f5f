"""How well segments are found again in a new cut, on generated lessons.

Run `python -m benchmarks.cuts [FIRST_SEED [PAIRS]]`, with PAIRS for each style. Each new cut has
two edits and another size or codec setting. An unrelated lesson has the same slide template and
presenter. It exits with status 1 if a segment of one gets a confident match.
"""

import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from analysis.audience.cuts.aligning import Cut, align
from analysis.audience.cuts.spans import CHANGED, Found, find_span
from attnweb.answers.comparisons.thumbnails import thumbnails
from tests.support import lessons

NEAR_S = 2
CODINGS = (
    ("-crf", "33"),
    ("-vf", "scale=640:360", "-r", "25"),
    ("-vf", "scale=256:144,eq=brightness=0.05:contrast=0.9", "-crf", "28"),
    ("-vf", "pad=320:240:0:30"),
)
OUTCOMES = ("right", "right, flagged", "no match", "wrong, flagged", "wrong")


def cut_of(scenes: list[lessons.Scene], *coding: str) -> Cut:
    duration_s = sum(each.seconds for each in scenes)
    with tempfile.TemporaryDirectory() as folder:
        path = lessons.film(Path(folder) / "cut.mp4", scenes, *coding)
        pictures = thumbnails(path, name="cut", duration_s=duration_s, step_s=1)
    return Cut(duration_s, pictures, lessons.cues(scenes))


def outcome(found: Found | None, truth: tuple[float, float] | None) -> str:
    if found is None:
        return "no match"
    right = truth and max(abs(found.start_s - truth[0]), abs(found.end_s - truth[1])) <= NEAR_S
    return ("right" if right else "wrong") + ", flagged" * (found.change == CHANGED)


def fate(scene: lessons.Scene, new: list[lessons.Scene]) -> str:
    twin = next((each for each in new if each.name == scene.name), None)
    if twin is None:
        return "removed"
    return "remade" if twin.look != scene.look else "kept" if twin == scene else "shortened"


def measure(style: str, seed: int, counts: dict[tuple[str, str], Counter[str]]) -> None:
    rng = np.random.default_rng([seed, *style.encode()])
    new = old = lessons.lesson(style, rng)
    for edit in rng.choice(lessons.EDITS, 2, replace=False):
        new = lessons.edited(new, edit, rng)
    before, after = cut_of(old), cut_of(new, *CODINGS[seed % len(CODINGS)])
    for other in (after, cut_of(lessons.lesson(style, rng))):
        bare = [Cut(each.duration_s, each.pictures) for each in (before, other)]
        for given, pair in (("pictures", bare), ("with captions", [before, other])):
            alignment = align(*pair)
            for scene in old:
                found = find_span(alignment, *lessons.spans(old)[scene.name])
                truth = lessons.spans(new).get(scene.name) if other is after else None
                row = fate(scene, new) if other is after else "unrelated"
                counts[given, row][outcome(found, truth)] += 1


def main(first_seed: int = 1000, n_pairs: int = 12) -> int:
    counts: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for style in (*lessons.STYLES, "mixed"):
        for seed in range(first_seed, first_seed + n_pairs):
            measure(style, seed, counts)
    print("Given", "Segment", *OUTCOMES, sep=" | ")
    for row, found in sorted(counts.items()):
        print(*row, *(found[each] for each in OUTCOMES), sep=" | ")
    return int(any(found["wrong"] for (_, row), found in counts.items() if row == "unrelated"))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
