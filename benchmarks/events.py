"""What the event analyses find in real recordings, and how often they find what is not there.

Run `python -m benchmarks.events`. It needs the recordings (ATTNWEB_DATA), and exits with status 1
if the oddball AUC is under 0.75, the speller's under 0.9, or shuffled markers do not give chance.
"""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from analysis.events.classifiers.features import COLUMNS
from analysis.events.event import Event, marker_events, on_recording_clock
from analysis.events.evoked.cutting import cut_evoked
from analysis.events.evoked.detection import detect
from analysis.events.evoked.oddball import Question, analyse_oddball
from analysis.events.results import Results
from analysis.events.settings import Settings
from analysis.events.signals import Signals
from analysis.events.speller import GRID, score_speller
from analysis.events.study import Run, analyse_events
from analysis.events.trials import Trials, Who
from analysis.folder.load import load_viewing
from analysis.folder.study import open_study
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Recording
from analysis.recordings.timeline import Segment
from tests.shared_data import DATA
from tests.support.events import answered, speller_markers, with_responses

ERP = DATA / "devices" / "erp"
N_SHUFFLES = 200
N_SPELLINGS = 30
Runs = Sequence[tuple[str, Recording]]


def report(check: str, result: str) -> None:
    print(f"| {check} | {result} |", flush=True)


def held_out_auc(title: str, runs: Runs, target: str) -> float:
    found, _ = analyse_oddball(runs, Question(target))
    kept = ", ".join(
        f"{row['n_kept']} of {row['n_trials']} {row['label']}" for row in found["trials"]
    )
    report(title, f"AUC {found['auc']:.3f}, p {found['p_value']:.4f}; kept {kept}")
    return found["auc"]


def shuffles_give_chance(runs: Runs) -> bool:
    cuts = [
        cut_evoked(Signals.of(run), marker_events(run), Settings(), Who(run=name), baseline=False)
        for name, run in runs
    ]
    trials, rng = Trials.joined([cut[1] for cut in cuts]).kept, np.random.default_rng(0)
    found = [
        detect(trials, rng.permutation(trials.labels == "2"), n_shuffles=199)
        for _ in range(N_SHUFFLES)
    ]
    aucs, alarms = [each.auc for each in found], np.mean([each.p_value <= 0.05 for each in found])
    report(
        f"{N_SHUFFLES} shuffles of its markers",
        f"AUC {np.mean(aucs):.3f} (SD {np.std(aucs):.3f}), p ≤ 0.05 in {alarms:.1%}",
    )
    return bool(abs(np.mean(aucs) - 0.5) < 0.02 and alarms < 0.09)


def spell_in_real_noise(runs: Runs, size_uv: float) -> None:
    """A made-up run of 47 rounds on a real Muse recording, with a bump planted behind the ears."""
    rng, spellings = np.random.default_rng(0), []
    for seed in range(N_SPELLINGS):
        recording, character = runs[seed % len(runs)][1], str(rng.choice(list(GRID)))
        markers = speller_markers(character, 47, seed)
        onsets_s = answered(markers, character)
        channels = [
            replace(c, samples=with_responses(c.samples, onsets_s, size_uv, c.rate_hz))
            if c.name.startswith("TP")
            else c
            for c in recording.channels
        ]
        spellings.append(score_speller(Recording("planted", tuple(channels), tuple(markers))))
    n_right, n_found = np.sum(
        [(s.decoded == s.character, s.response_found) for s in spellings], axis=0
    )
    report(
        f"Speller check, {size_uv:g} µV planted",
        f"{n_right} decoded and {n_found} found of {N_SPELLINGS}",
    )


def analysed(name: str, events_of: Callable[[Sequence[Segment]], list[Event]]) -> Results:
    with open_study(DATA / name) as folder:
        (video,) = folder.videos
        viewings = {s.participant: load_viewing(s, video.duration_s) for s in folder.sessions}
    runs = [
        Run(
            Who(person, person),
            on_recording_clock(events_of(video.segments), v.timeline),
            lambda v=v: v.recording,
        )
        for person, v in viewings.items()
    ]
    return analyse_events(runs, Settings())


def labelled(segments: Sequence[Segment]) -> list[Event]:
    return [Event(each.start_s, each.label, each.end_s - each.start_s) for each in segments]


def rest_against_rest(segments: Sequence[Segment]) -> list[Event]:
    """The first 60 s of rest in four stretches, as classes A, B, B, A."""
    return [
        Event(start_s, label, 15) for start_s, label in zip((0, 15, 50, 65), "ABBA", strict=True)
    ]


def print_classifiers(studies: Sequence[Results]) -> None:
    print("\n| Features | rest-and-sums, within | across | four-tasks, within | across |")
    print("|---|---|---|---|---|")
    for group in COLUMNS:
        rows = [row for results in studies for row in results.rows("classifiers", features=group)]
        cells = [f"{row['balanced_accuracy']:.2f}{'*' * row['significant']}" for row in rows]
        report(group, " | ".join(cells))


def report_alpha(sums: Results, control: Results) -> None:
    (alpha,) = sums.rows("power_group", channel="occipital", band="alpha")
    figures = (
        "{change_percent:.0f}% ({lower:.0f}% to {upper:.0f}%), t = {t:.2f}, corrected p "
        "{p_corrected:.3f}; lower for {n_lower} of {n} people, clearly lower for "
        "{n_clearly_lower}, clearly higher for {n_clearly_higher}"
    )
    report("Occipital alpha, arithmetic against rest", figures.format_map(alpha))
    alarms = np.mean([row["p_value"] <= 0.05 for row in control.rows("power") if row["p_value"]])
    group, classifiers = (
        f"{len(control.rows(name, significant=True))} of {len(control.rows(name))}"
        for name in ("power_group", "classifiers")
    )
    clear = f"clear: {group} group tests, {classifiers} classifiers"
    report("Rest against rest", f"uncorrected p ≤ 0.05 in {alarms:.1%} of people's tests; {clear}")


def main() -> int:
    print("| Check | Result |\n|---|---|")
    muse = [(path.name, read_recording(path)) for path in sorted(ERP.glob("muse*/*.csv"))]
    met = held_out_auc("Muse oddball, six runs", muse, "2") >= 0.75
    held_out_auc("Its first three runs", muse[:3], "2")
    held_out_auc("Its last three runs", muse[3:], "2")
    met &= shuffles_give_chance(muse)
    speller = read_recording(ERP / "gtec_p300_speller" / "S1.mat")
    met &= held_out_auc("g.tec speller", [("S1", speller)], "1") >= 0.9
    for size_uv in (0, -2, -4):
        spell_in_real_noise(muse, size_uv)
    sums = analysed("rest-and-sums", labelled)
    report_alpha(sums, analysed("rest-and-sums", rest_against_rest))
    print_classifiers([sums, analysed("four-tasks", labelled)])
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
