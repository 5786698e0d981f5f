"""Each fault is planted in simulated signal, and must come back with its reason and its place."""

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from analysis.recordings.quality import ADVICE, assess_channel, assess_window
from analysis.recordings.recording import BadSpan, Channel, Kind, Reason
from analysis.recordings.simulation import simulate_eeg
from tests.support import blinks
from tests.support.rhythms import RHYTHMS, simulate_ecg

RATE = 256
TIMES = np.arange(60 * RATE) / RATE
EEG = simulate_eeg(np.full(60, 0.5), rate_hz=RATE, seed=1)
WHITE = np.random.default_rng(0).standard_normal(len(TIMES))
HUM = np.sin(2 * np.pi * 50.05 * TIMES)


def banded(low_hz, high_hz):
    noise = sosfilt(butter(4, [low_hz, high_hz], "band", fs=RATE, output="sos"), WHITE)
    return noise / noise.std()


def with_loss(samples, share):
    packets = samples.reshape(-1, 12).copy()
    packets[np.random.default_rng(0).random(len(packets)) < share] = np.nan
    return packets.ravel()


def judge(samples, kind=Kind.EEG, unit="uV", rate_hz=RATE, flagged=()):
    return assess_channel(Channel("A", kind, unit, rate_hz, samples), flagged)


def share(quality, start_s, end_s, reason=None):
    return quality.share_in(np.array([start_s]), np.array([end_s]), reason and [reason])[0]


FAULTS = {
    "zeros": (Reason.FLAT, 0 * EEG),
    "shorted": (Reason.FLAT, 0.05 * WHITE),
    "at the rail": (Reason.RAILED, 0 * EEG + 187_500),
    "clipping": (Reason.RAILED, np.clip(100 * EEG, -450, 450)),
    "huge hum": (Reason.MAINS_HUM, EEG + 20_000 * HUM),
    "only hum": (Reason.MAINS_HUM, 200 * HUM),
    "clenching": (Reason.MUSCLE, EEG + 60 * banded(20, 120)),
    "swaying": (Reason.MOVEMENT, EEG + 700 * np.sin(2 * np.pi * 0.75 * TIMES)),
    "a gap": (Reason.LOST_PACKETS, np.nan * EEG),
    "most packets": (Reason.LOST_PACKETS, with_loss(EEG, 0.7)),
    "white noise": (Reason.NOISE, 20 * WHITE),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_is_found_in_its_place(fault):
    reason, spoilt = FAULTS[fault]
    quality = judge(np.where((TIMES >= 20) & (TIMES < 40), spoilt, EEG))
    assert share(quality, 20, 40, reason) >= 0.85
    assert share(quality, 0, 18) == share(quality, 42, 60) == 0
    assert quality.usable and not quality.reason
    assert any(ADVICE[reason] in note for note in quality.notes)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_throughout_makes_the_channel_unusable_and_says_what_to_do(fault):
    reason, spoilt = FAULTS[fault]
    quality = judge(spoilt)
    assert not quality.usable
    assert ADVICE[reason] in quality.reason


def test_the_device_says_when_it_is_off_the_head():
    flags = [BadSpan(-5, 40, Reason.OFF_HEAD), BadSpan(40, 60, Reason.OFF_HEAD, "B")]
    quality = judge(EEG, flagged=flags)
    assert quality.spans == (BadSpan(0, 40, Reason.OFF_HEAD, "A"),)
    assert quality.reason.startswith("Only 33% of A is usable: the sensor was off the head.")


def test_a_gap_that_the_device_also_flagged_is_listed_once():
    gapped = np.where((TIMES >= 20) & (TIMES < 25), np.nan, EEG)
    quality = judge(gapped, flagged=[BadSpan(20, 25, Reason.LOST_PACKETS)])
    assert quality.spans == (BadSpan(20, 25, Reason.LOST_PACKETS, "A"),)


@pytest.mark.parametrize(
    ("samples", "unit"),
    [
        pytest.param(EEG + 2000 * HUM, "uV", id="heavy hum"),
        pytest.param(EEG + 50_000 + 300 * TIMES, "uV", id="offset and drift"),
        pytest.param(with_loss(EEG + 300 * HUM, 0.05), "uV", id="hum and scattered loss"),
        pytest.param(1e-6 * EEG, "", id="tiny unknown unit"),
        pytest.param(1e3 * EEG + 4e6, "", id="large unknown unit"),
    ],
)
def test_what_cleaning_can_mend_stays_usable(samples, unit):
    assert judge(samples, unit=unit).usable_share >= 0.95


def test_hum_that_is_filtered_out_is_still_mentioned():
    quality = judge(EEG + 200 * HUM)
    assert {span.reason for span in quality.warnings} == {Reason.MAINS_HUM}
    assert "mains hum" in quality.notes[0]
    assert judge(EEG).notes == ()


def test_large_blinks_are_not_movement():
    rng = np.random.default_rng(0)
    added, _ = blinks.train(rng, len(EEG), RATE)
    assert judge(EEG + 2.5 * added).usable_share >= 0.95


@pytest.mark.parametrize(("size", "unit"), [(1, "uV"), (30, "uV"), (1e-6, ""), (3000, "")])
def test_white_noise_is_noise_at_any_size(size, unit):
    assert share(judge(size * WHITE, unit=unit), 0, 60, Reason.NOISE) > 0.95


def test_noise_is_found_behind_a_filter_and_between_gaps():
    assert not judge(20 * banded(0.5, 45)).usable
    assert "only noise" in judge(np.where(TIMES % 10 < 1, WHITE, np.nan), unit="").reason


@pytest.mark.parametrize("rhythm", RHYTHMS)
def test_any_heart_rhythm_is_usable(rhythm):
    ecg, _ = simulate_ecg(rhythm, rate_hz=RATE)
    assert judge(ecg + 0.5 * HUM, Kind.ECG, "mV").usable_share > 0.95


@pytest.mark.parametrize(("reason", "size"), [(Reason.NOISE, 0.1), (Reason.FLAT, 0)])
def test_an_ecg_lead_that_comes_off(reason, size):
    ecg, _ = simulate_ecg(rate_hz=RATE)
    quality = judge(np.where(TIMES < 20, ecg, size * WHITE), Kind.ECG, "mV")
    assert share(quality, 0, 18) == 0
    assert share(quality, 23, 60, reason) > 0.9


SKIN_TIMES = np.arange(1200) / 4
SKIN = 2 + 0.3 * np.sin(SKIN_TIMES / 3)


@pytest.mark.parametrize(
    ("reason", "spoilt"),
    [
        (Reason.FLAT, 0.002 * WHITE[:1200]),
        (Reason.RAILED, 100 * SKIN),
        (Reason.NOISE, 2 + 0.6 * WHITE[:1200]),
        (Reason.MOVEMENT, np.where(SKIN_TIMES % 4 < 2, 0.15, 1) * SKIN),
    ],
)
def test_faults_in_skin_conductance(reason, spoilt):
    samples = np.where((SKIN_TIMES >= 100) & (SKIN_TIMES < 140), spoilt, SKIN)
    quality = judge(samples, Kind.SKIN_CONDUCTANCE, "uS", 4)
    assert share(quality, 100, 140, reason) > 0.85
    assert share(quality, 0, 95) == share(quality, 145, 300) == 0


@pytest.mark.parametrize(
    ("samples", "verdict", "reason"),
    [
        (EEG[:100], "waiting", None),
        (EEG[:1024], "good", None),
        ((EEG + 100 * HUM)[:1024], "fair", Reason.MAINS_HUM),
        (np.zeros(1024), "poor", Reason.FLAT),
        (30 * WHITE[:1024], "poor", Reason.NOISE),
    ],
)
def test_the_live_verdict(samples, verdict, reason):
    contact = assess_window(samples, RATE)
    assert (contact.verdict, contact.reason) == (verdict, reason)
