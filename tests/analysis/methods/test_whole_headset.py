"""The default on several channels. Every signal is simulated."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from analysis.audience.moments import find_moments
from analysis.methods.extract import extract_features
from analysis.methods.features import Features
from analysis.methods.frozen import FrozenModel, freeze
from analysis.methods.presets import BANDS, DEFAULT, FIRST_DEFAULT, PRESETS
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings.recording import Channel, Kind, Recording
from analysis.recordings.simulation import simulate_eeg
from tests.support.viewers import RATE_HZ, START_S, TRUTH, auc_of, signal_uv, viewing_of

MUSE = ("TP9", "AF7", "AF8", "TP10")
STATES = np.concatenate([np.repeat([0, 1], 20), TRUTH])


@cache
def steady_uv(seed):
    return simulate_eeg(np.full(len(STATES), 0.5), rate_hz=RATE_HZ, seed=seed)


def viewing(channels, **changes):
    made = (Channel(name, Kind.EEG, "uV", RATE_HZ, samples) for name, samples in channels.items())
    return replace(viewing_of(), recording=Recording("test", tuple(made)), **changes)


def wearing(names, seed):
    return {name: signal_uv(100 * seed + n) for n, name in enumerate(names)}


def traces_of(*viewings, method=DEFAULT, frozen=None):
    features = [extract_features(each, method) for each in viewings]
    viewers = [Viewer(str(n), f"p{n}", "", each) for n, each in enumerate(features)]
    traces = score_study(viewers, method, frozen=frozen).traces
    return [traces[each.key] for each in viewers], features


def test_the_state_is_found_on_whichever_channel_holds_it():
    channels = {name: steady_uv(n) for n, name in enumerate(MUSE)} | {"TP10": signal_uv(1)}

    (whole,), (features,) = traces_of(viewing(channels))
    (forehead,), _ = traces_of(viewing(channels), method=FIRST_DEFAULT)

    assert set(features.channels) == set(MUSE)
    assert auc_of(whole.score) > 0.85 > auc_of(forehead.score)


def test_a_state_that_shows_only_between_channels_is_found():
    share = np.repeat(STATES, RATE_HZ) * 0.8
    channels = {
        "AF7": steady_uv(1),
        "AF8": share * steady_uv(1) + np.sqrt(1 - share**2) * steady_uv(2),
    }

    (paired,), _ = traces_of(viewing(channels))
    (single,), _ = traces_of(viewing(channels), method=replace(DEFAULT, paired_channels=0))

    assert auc_of(paired.score) > 0.95 > auc_of(single.score)


def test_a_large_cap_gives_eight_good_channels_spread_over_the_head():
    names = ["Cz", "C1", "C2", "P1", "P2", "O1", "O2", "F7", "F8", "Fz", "Fp2", "Fp1"]
    cap = viewing(wearing(names, 1) | {"F7": np.zeros(len(signal_uv(1)))})

    features = extract_features(cap, DEFAULT)

    assert features.channels == ("Fp1", "Fp2", "F8", "O1", "O2", "Fz", "Cz", "C1")
    assert len(features.names) == 8 * 13 + 6 * 10
    assert extract_features(cap, DEFAULT, names[:7] + names[8:]).channels[:2] == ("Cz", "C1")
    assert len(extract_features(cap, replace(DEFAULT, all_eeg=True)).channels) == 11


def test_a_dead_channel_is_named_and_the_others_keep_their_slots():
    dead = wearing(MUSE, 1) | {"AF7": np.zeros(len(signal_uv(1)))}

    whole, part = (extract_features(viewing(each), DEFAULT) for each in (wearing(MUSE, 1), dead))

    assert "None of AF7 is usable" in part.notes[0]
    assert not any("eeg1" in name for name in part.names)
    kept = np.isin(whole.names, part.names)
    assert part.video == pytest.approx(whole.video[:, kept], nan_ok=True)


@pytest.mark.parametrize("fault", [0.0, np.nan])
def test_a_channel_that_fails_half_way_leaves_no_gap_and_no_step(fault):
    channels = wearing(MUSE, 1)
    failing = channels["AF7"].copy()
    failing[(START_S + 30) * RATE_HZ :] = fault

    (sound,), _ = traces_of(viewing(channels))
    (trace,), _ = traces_of(viewing(channels | {"AF7": failing}))

    assert np.isfinite(trace.score).all()
    assert auc_of(trace.score) > 0.95
    assert trace.score[30:].mean() == pytest.approx(sound.score[30:].mean(), abs=0.05)


def test_a_study_mixes_devices_and_channel_orders():
    devices = [MUSE, MUSE[::-1], ("raw",), ("Fp1", "Fp2", "O1"), ("EXG 0", "EXG 1")]
    worn = [viewing(wearing(names, seed)) for seed, names in enumerate(devices)]
    bare = [viewing(wearing(names, 9), low=None, high=None) for names in (MUSE, ["Fpz"])]

    traces, features = traces_of(*worn, *bare)

    assert features[0].names == features[1].names
    assert not any(trace.starter for trace in traces)
    assert min(auc_of(trace.score) for trace in traces) > 0.8


def test_bridged_electrodes_do_no_harm():
    bridged = viewing({"AF7": signal_uv(1), "AF8": signal_uv(1)})

    traces, _ = traces_of(bridged, viewing(wearing(MUSE[1:3], 2)))

    assert min(auc_of(trace.score) for trace in traces) > 0.85


def test_channels_of_two_devices_are_not_paired():
    other = Channel("O1", Kind.EEG, "uV", 256, signal_uv(2, 256))
    one = viewing(wearing(["Fp1", "Fp2"], 1))
    both = replace(one, recording=Recording("test", (*one.recording.channels, other)))

    slots = {name.partition("/")[0] for name in extract_features(both, DEFAULT).names}

    assert slots == {"eeg1", "eeg2", "eeg O1", "eeg1 & eeg2"}


def test_a_frozen_headset_model_survives_its_file_and_scores_another_device():
    _, features = traces_of(*(viewing(wearing(MUSE, seed)) for seed in range(3)))
    frozen = freeze([Viewer("", f"p{n}", "", each) for n, each in enumerate(features)], DEFAULT)

    model = FrozenModel.from_bytes(frozen.to_bytes())
    (trace,), _ = traces_of(viewing(wearing(["raw"], 7), low=None, high=None), frozen=model)

    assert auc_of(trace.score) > 0.8


def tensed(samples, size_uv, start_s, end_s, seed):
    noise = np.random.default_rng(seed).normal(size=(end_s - start_s) * RATE_HZ)
    noise = sosfilt(butter(2, 20, "high", fs=RATE_HZ, output="sos"), noise)
    tense = samples.copy()
    tense[start_s * RATE_HZ : end_s * RATE_HZ] += size_uv * noise / noise.std()
    return tense


@pytest.mark.parametrize(
    ("where", "size_uv", "always_uv"), [("TP9", 4, 0), ("TP9", 12, 0), ("AF7", 12, 12)]
)
def test_muscle_on_any_channel_is_warned_of(where, size_uv, always_uv):
    muscle = []
    for seed in range(8):
        channels = {name: steady_uv(4 * seed + n) for n, name in enumerate(MUSE)}
        channels["TP10"] = tensed(channels["TP10"], always_uv, 0, len(STATES), seed)
        channels[where] = tensed(channels[where], size_uv, START_S + 10, START_S + 20, seed)
        muscle.append(extract_features(viewing(channels), DEFAULT).muscle)
    scores = np.random.default_rng(0).normal(0.4, 0.03, (8, 60))
    scores[:, 10:20] += 0.3
    scores[:, 40:50] -= 0.3

    peak, dip = find_moments(scores, muscle=np.array(muscle))

    assert "was higher here" in peak.warnings[0]
    assert not any("was higher here" in warning for warning in dip.warnings)


def test_no_other_preset_reads_more_than_it_did():
    for preset in PRESETS.values():
        written = preset.to_dict().keys() & {"most_channels", "paired_channels", "least_weight"}
        assert bool(written) == (preset is DEFAULT)
    assert extract_features(viewing(wearing(MUSE, 1)), BANDS).channels == ("AF7",)


def test_features_cached_without_blocks_count_as_one_span_a_state():
    features = replace(extract_features(viewing(wearing(MUSE, 1)), DEFAULT), blocks=np.empty(0))

    low, high = Features.from_bytes(features.to_bytes()).blocks_by_state

    assert (set(low), set(high)) == ({0}, {1})
