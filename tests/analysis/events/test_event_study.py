"""Effects planted in simulated studies are found, and nothing is found without them."""

import numpy as np
import pytest
from pytest import approx

from analysis.errors import InputError
from analysis.events import wording
from analysis.events.event import Event, marker_events
from analysis.events.results import Results
from analysis.events.settings import Settings
from analysis.events.study import Run, analyse_events
from analysis.events.timing import CAPTIONS
from analysis.events.trials import Who
from tests.support.events import RATE_HZ, background_uv, oddball, recording_of, with_responses

pytestmark = pytest.mark.slow

WORDS = [
    Event(2.013 + 1.5 * n, ("easy", "hard", "non")[n % 3], 0.7 + n % 2 * 0.6) for n in range(45)
]
BLOCKS = [Event(2 + 14 * n, ("rest", "sums")[n % 2], 14) for n in range(4)]
P300 = "P300 0.25-0.35 s"


def run_of(name, recording, events, **more):
    return Run(Who(name, f"{name}'s run"), events, lambda: recording, **more)


def readers(size_uv):
    onsets_s = [word.time_s for word in WORDS if word.label == "hard"]
    signals = [with_responses(background_uv(72, seed), onsets_s, size_uv) for seed in range(6)]
    return [
        run_of(
            f"p{n}",
            recording_of(**{"EEG FP1-Ref" if n else "Fp1": signal}),
            WORDS,
            group="ab"[n % 2],
        )
        for n, signal in enumerate(signals)
    ]


def counter(seed, fall=0.5):
    """Alpha at O1 keeps this share of its amplitude during sums."""
    times_s = np.arange(60 * RATE_HZ) / RATE_HZ
    alpha_uv = 20 * np.sin(2 * np.pi * 10 * times_s) * np.where((times_s - 2) // 14 % 2, fall, 1)
    recording = recording_of(O1=alpha_uv + 0.2 * background_uv(60, seed).clip(-40, 40))
    return run_of(f"p{seed}", recording, BLOCKS)


@pytest.fixture(scope="module")
def words():
    return analyse_events(readers(20), Settings(blinks="remove"))


@pytest.fixture(scope="module")
def blocks():
    return analyse_events([counter(seed) for seed in range(4)], Settings(parts="thirds"))


def test_the_planted_wave_is_averaged_over_people(words):
    peak = max(words.rows("averages", label="hard", channel="Fp1"), key=lambda row: row["mean"])
    assert peak["time_s"] == approx(0.3, abs=0.02)
    assert peak["lower"] < 19 < peak["upper"] + 2
    assert (peak["n"], words.about["tested_over"]) == (6, "people")
    assert (peak["odd"] + peak["even"]) / 2 == approx(peak["mean"], abs=1)
    assert [row["label"] for row in words.rows("odd_even", significant=True)] == ["hard"]


def test_anova_and_post_hoc_tests_name_the_class(words):
    effects = {row["effect"]: row["significant"] for row in words.rows("anova")}
    assert effects["window × class"] and not effects["window × class × group"]
    pairs = words.rows("post_hoc", window=P300, significant=True)
    assert [(row["first"], row["second"]) for row in pairs] == [("easy", "hard"), ("hard", "non")]
    assert words.rows("amplitudes", window=P300, label="hard")[0]["significant"]
    assert "“hard”" in wording.evoked_answer(words)


def test_evoked_windows_classify_all_classes_and_each_pair(words):
    rows = words.rows("classifiers", features="evoked windows", scheme="across people")
    found = {row["classes"]: row["balanced_accuracy"] for row in rows}
    assert found["easy / hard"] > 0.7 > found["easy / non"]
    assert rows[0]["chance"] == approx(1 / 3, abs=1e-5)
    assert rows[0]["rank_accuracy"] > rows[0]["balanced_accuracy"] > 0.45
    assert not words.rows("classifiers", features="correlation")


def test_nothing_is_found_where_nothing_was_planted():
    results = analyse_events(readers(0), Settings(blinks="remove", classes=("easy", "hard")))
    for table in (
        "odd_even",
        "post_hoc",
        "window_anova",
        "power_group",
        "classifiers",
        "detection",
    ):
        assert not results.rows(table, significant=True), table
    assert wording.evoked_answer(results) == "No evoked response stands out from the noise."


def test_self_paced_trials_end_with_their_event():
    settings = Settings(blinks="remove", shortest_s=0.6, evoked_s=1, baseline="none")
    results = analyse_events(readers(20)[:1], settings)
    counts = {row["time_s"]: row["n"] for row in results.rows("averages", label="hard")}
    assert counts[0.9] == approx(counts[0.5] / 2, abs=1)
    windows = {row["window"] for row in results.rows("amplitudes")}
    assert "Before -0.1-0 s" in windows and "Late 0.4-1 s" not in windows
    longer = analyse_events(readers(20)[:1], Settings(shortest_s=1, evoked_s=1))
    assert longer.rows("amplitudes", window="Late 0.4-1 s")
    assert longer.rows("losses", analysis="evoked", label="easy")[0]["wrong_length"] == 8


def test_halved_alpha_is_a_quarter_of_the_power(blocks):
    people = blocks.rows("power", channel="occipital", band="alpha")
    assert [row["change_percent"] for row in people] == approx([-75] * 4, abs=2)
    assert [row["rest_power"] for row in people] == approx([200] * 4, rel=0.05)
    assert all(row["significant"] for row in people)
    assert "lower for 4 of 4 viewers" in wording.power_answers(blocks, "O1", "alpha")[0]


def test_the_fall_starts_at_the_onset_and_at_its_frequency(blocks):
    course = blocks.rows("desynchronisation", channel="O1", band="alpha", label="sums")
    assert [r["change_percent"] for r in course if r["time_s"] < -1] == approx([0] * 10, abs=15)
    assert all(abs(row["change_percent"] + 75) < 10 for row in course if 1 < row["time_s"] < 13)
    cells = [
        r for r in blocks.rows("time_frequency", channel="O1", label="sums") if r["time_s"] > 1
    ]
    change = {
        hz: np.mean([r["change_percent"] for r in cells if r["frequency_hz"] == hz])
        for hz in (10, 24)
    }
    assert change[10] < -70 and abs(change[24]) < 25


def test_band_features_classify_in_each_third(blocks):
    rows = blocks.rows("classifiers", features="power")
    assert len(rows) == 8
    assert min(row["balanced_accuracy"] for row in rows) > 0.9
    best = blocks.rows("single_features", features="power", part="whole trial", significant=True)
    assert "alpha" in {row["feature"] for row in best}
    assert {row["part"] for row in blocks.rows("classifiers", features="correlation")} == {
        "whole trial"
    }
    assert len(blocks.rows("correlations")) == 21


def test_first_seconds_stop_at_the_trials_length():
    results = analyse_events([counter(1)], Settings(parts="first-seconds", trial_s=1.5))
    parts = [row["part"] for row in results.rows("classifiers", features="power")]
    assert parts == ["whole trial", "first 0.5 s", "first 1 s", "first 1.5 s"]
    assert "without a test" in wording.classifier_answer(results)


def test_loose_timing_withholds_the_evoked_verdict():
    recording = oddball(1, size_uv=25)
    run = run_of("p1", recording, marker_events(recording), slacks=[CAPTIONS])
    loose = analyse_events([run], Settings())
    assert "too loose" in wording.evoked_answer(loose)
    assert not loose.rows("classifiers", features="evoked windows")
    measured = analyse_events([run], Settings(timing_measured=True))
    assert "“2” is" in wording.evoked_answer(measured)
    assert measured.rows("detection")[0]["auc"] > 0.85
    assert not measured.about["baseline_subtracted"]


def test_uneven_losses_and_lengths_are_warned_of():
    events = [Event(2 + 4 * n, "ab"[n % 2], 1 + 2 * (n % 2)) for n in range(16)]
    signal_uv = background_uv(72, 1).copy()
    for event in events[1:-2:2]:
        signal_uv[round(RATE_HZ * (event.time_s + 1.5)) :][:40] = np.nan
    results = analyse_events([run_of("p", recording_of(O1=signal_uv), events)], Settings())
    assert results.rows("losses", analysis="band power", label="b")[0]["bad_signal"] == 7
    assert results.about["warnings"] == [wording.UNEVEN_LOSSES, wording.UNEQUAL_LENGTHS]


@pytest.mark.parametrize(
    "events",
    [[Event(5, "only")], [Event(500, "a"), Event(600, "b", 1e6)], [Event(5, "a"), Event(5, "b")]],
)
def test_too_few_events_give_empty_tables_and_no_failure(events):
    runs = [run_of(name, recording_of(O1=background_uv(30, 1)), events) for name in "abc"]
    for some in (runs, runs[:1]):
        results = Results.from_bytes(analyse_events(some, Settings()).to_bytes())
        assert not results.rows("classifiers", significant=True)
        assert len(wording.answers(results)) == 3


def test_a_dead_session_is_named_and_stops_no_other():
    dead = run_of("dead", recording_of(O1=np.zeros(60 * RATE_HZ)), BLOCKS)
    results = analyse_events([dead, counter(1)], Settings())
    assert results.about["n_sessions"] == 1
    assert "dead's run is left out" in results.about["notes"][0]
    with pytest.raises(InputError, match="flat"):
        analyse_events([dead], Settings())
    with pytest.raises(InputError, match="The classes are: “rest”, “sums”"):
        analyse_events([counter(1)], Settings(classes=("nap",)))
