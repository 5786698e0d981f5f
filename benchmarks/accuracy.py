"""Viewer AUC on four contrasts and a placebo, from calibration on other trials than are scored.

Run `python -m benchmarks.accuracy`. It exits with status 1 if a target is missed.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from analysis.arrays import Floats
from analysis.audience.intervals import estimate
from analysis.methods.method import Method
from analysis.methods.presets import BANDS, DEFAULT, PRESETS
from analysis.methods.scoring import score_study
from analysis.recordings.recording import Kind
from benchmarks import contrasts, peers
from benchmarks.contrasts import CONTRASTS, IN_BLOCKS, Cut

Scorer = Callable[[Cut, str], Mapping[str, Floats]]

LEAST_GAIN = 0.02
CHANCE = (0.43, 0.57)
LEAST_CHECK = 0.65
PLAIN = replace(BANDS, all_eeg=True)
PLAIN_TITLE = "Band powers of all channels, `personal` classifier"
# What each part of the default is worth.
PARTS = {
    "`default`, without channel pairs": replace(DEFAULT, paired_channels=0),
    "`default`, `personal` classifier": replace(DEFAULT, classifier="personal"),
    "`default`, without smoothing": replace(DEFAULT, steady_s=0),
    "`default`, one forehead channel": replace(DEFAULT, most_channels=1),
    PLAIN_TITLE: PLAIN,
    "The same, one forehead channel": BANDS,
}


def by_method(method: Method, cut: Cut, people: str) -> dict[str, Floats]:
    return {code: trace.score for code, trace in cut.traces(people, method).items()}


def as_first_viewer(cut: Cut, people: str) -> dict[str, Floats]:
    studies = (score_study([viewer], DEFAULT) for viewer in cut.viewers(people, DEFAULT))
    return {code: trace.score for study in studies for code, trace in study.traces.items()}


def by_brainflow(cut: Cut, people: str) -> dict[str, Floats]:
    scores = {}
    for code, recording in contrasts.recordings(cut.study, people).items():
        eeg = recording.of_kind(Kind.EEG)
        rate_hz, rows = round(eeg[0].rate_hz), np.array([channel.samples for channel in eeg])
        video = np.hstack([rows[:, a * rate_hz : b * rate_hz] for a, b in cut.scored])
        scores[code] = peers.brainflow_mindfulness(video, rate_hz)
    return scores


def by_person(figures: Iterable[tuple[Cut, str, float | None]]) -> Floats:
    """Each person's mean over the cuts, since people and not cuts are independent."""
    own = defaultdict(list)
    for cut, code, figure in figures:
        if figure is not None and np.isfinite(figure):
            own[cut.study, code].append(figure)
    return np.array([np.mean(each) for each in own.values()])


def viewer_aucs(scorer: Scorer, cuts: Sequence[Cut], people: str) -> Floats:
    return by_person((cut, c, cut.auc(s)) for cut in cuts for c, s in scorer(cut, people).items())


def checks(cuts: Sequence[Cut], people: str) -> Floats:
    traces = ((cut, *each) for cut in cuts for each in cut.traces(people, DEFAULT).items())
    return by_person((cut, code, trace.calibration_check) for cut, code, trace in traces)


def _with_interval(figures: Floats) -> str:
    found = estimate(figures)
    return f"{found.mean:.3f} ({found.lower:.2f}-{found.upper:.2f}), {len(figures)} people"


def compare(scorers: Mapping[str, Scorer], people: str) -> dict[str, tuple[float, float]]:
    """Prints the table, and gives each row's mean and placebo."""
    print(f"| Method | {' | '.join(CONTRASTS)} | Mean | Placebo |\n{'|---' * 7}|")
    found = {}
    for title, scorer in scorers.items():
        aucs = [viewer_aucs(scorer, cuts, people).mean() for cuts in CONTRASTS.values()]
        found[title] = np.mean(aucs), viewer_aucs(scorer, contrasts.PLACEBO, people).mean()
        print(f"| {title} | {' | '.join(f'{a:.3f}' for a in (*aucs, *found[title]))} |", flush=True)
    return found


def describe_default(people: str) -> bool:
    """Prints intervals and calibration checks, and says whether the checks meet their targets."""
    default = partial(by_method, DEFAULT)
    rows = CONTRASTS | {f"{title}, in blocks": cuts for title, cuts in IN_BLOCKS.items()}
    rows["Placebo"] = contrasts.PLACEBO
    rows["Placebo, calibrated within the scored trials"] = contrasts.FLATTERING_PLACEBO
    print("\n| `default` | Viewer AUC (95% interval) |\n|---|---|")
    for title, cuts in rows.items():
        print(f"| {title} | {_with_interval(viewer_aucs(default, cuts, people))} |", flush=True)
    found = {title: checks(cuts, people) for title, cuts in IN_BLOCKS.items()}
    found["Placebo"] = checks(contrasts.PLACEBO_BLOCKS, people)
    print("\n| Blocks | Calibration check (95% interval) |\n|---|---|")
    for title, figures in found.items():
        print(f"| {title} | {_with_interval(figures)} |")
    return _at_chance(found["Placebo"].mean()) and found["Relaxing or Stroop"].mean() >= LEAST_CHECK


def _at_chance(figure: float) -> bool:
    return CHANCE[0] <= figure <= CHANCE[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", choices=list(PRESETS), default=["dft", "gf"])
    parser.add_argument("--people", choices=list(contrasts.PEOPLE), default="reported")
    options = parser.parse_args()
    methods = {f"`{name}`": PRESETS[name] for name in (DEFAULT.name, *options.methods)} | PARTS
    scorers: dict[str, Scorer] = {title: partial(by_method, m) for title, m in methods.items()}
    scorers["`default`, as a study's first viewer"] = as_first_viewer
    scorers["BrainFlow's mindfulness"] = by_brainflow
    found = compare(scorers, options.people)
    (mean, placebo), (plain_mean, _) = found["`default`"], found[PLAIN_TITLE]
    met = describe_default(options.people)
    return 0 if met and _at_chance(placebo) and mean >= plain_mean + LEAST_GAIN else 1


if __name__ == "__main__":
    sys.exit(main())
