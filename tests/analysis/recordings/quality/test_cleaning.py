from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import welch

from analysis.errors import InputError
from analysis.recordings.cleaning import clean_eeg
from analysis.recordings.detectors.beats import detect_beats
from analysis.recordings.detectors.blinks import detect_blinks
from analysis.recordings.overview import envelope
from analysis.recordings.quality import assess_channel
from analysis.recordings.recording import Channel, Kind
from analysis.samples import is_received
from tests.support import blinks

RATE = 250
TIMES = np.arange(120 * RATE) / RATE
EEG = blinks.background(len(TIMES), RATE)


def channel(samples, rate_hz=RATE):
    return Channel("Fp1", Kind.EEG, "uV", rate_hz, samples)


def band_powers(samples):
    return np.add.reduceat(welch(samples, RATE, nperseg=RATE)[1][:44], [2, 4, 8, 13, 30])


def test_offset_drift_and_hum_go_and_the_eeg_stays():
    dirt = 40_000 + 200 * TIMES + 800 * np.sin(2 * np.pi * 60.03 * TIMES)
    cleaned = clean_eeg(channel(EEG + dirt)).samples
    assert cleaned.std() < 1.1 * EEG.std()
    np.testing.assert_allclose(band_powers(cleaned), band_powers(EEG), rtol=0.1)


@pytest.mark.parametrize("shape", [blinks.bell, blinks.arch, blinks.skewed, blinks.undershooting])
def test_blinks_go_and_the_waves_under_them_stay(shape):
    draw = partial(blinks.draw, shape=shape, sizes_uv=(150, 300))
    blinking = EEG + blinks.train(np.random.default_rng(1), len(EEG), RATE, draw)[0]
    assert band_powers(blinking)[0] > 10 * band_powers(EEG)[0]
    cleaned = clean_eeg(channel(blinking)).samples
    np.testing.assert_allclose(band_powers(cleaned), band_powers(EEG), rtol=0.3)


def test_gaps_stay_gaps_and_the_input_is_unchanged():
    samples = np.where(TIMES % 7 < 0.1, np.nan, EEG + 300 * np.sin(2 * np.pi * 50 * TIMES))
    before = samples.copy()
    cleaned = clean_eeg(channel(samples)).samples
    np.testing.assert_array_equal(np.isnan(cleaned), np.isnan(before))
    np.testing.assert_array_equal(samples, before)
    assert np.nanstd(cleaned) < 1.2 * EEG.std()


PIECES = st.tuples(
    st.integers(0, 900),
    st.sampled_from([0, 1, -187_500, 1e30, np.nan, np.inf]),
    st.sampled_from([0, 1e-20, 1, 1e4, 1e11, 1e30]),
)


@pytest.mark.filterwarnings("error")
@settings(max_examples=250, deadline=None, derandomize=True)
@given(
    st.lists(PIECES, min_size=1, max_size=4),
    st.sampled_from([0.2, 1, 4, 25, 41, 64, 100, 127.9, 256, 2048]),
    st.sampled_from(Kind),
    st.sampled_from(["uV", "uS", ""]),
    st.sampled_from([np.float32, np.float64]),
)
def test_no_signal_breaks_the_checks_cleaning_or_detectors(pieces, rate_hz, kind, unit, dtype):
    samples = np.concatenate([level + size * EEG[:n] for n, level, size in pieces]).astype(dtype)
    odd = Channel("A", kind, unit, rate_hz, samples, start_s=3)
    quality = assess_channel(odd)
    assert 0 <= quality.usable_share <= 1 and quality.usable != bool(quality.reason)
    assert all(3 <= span.start_s < span.end_s <= odd.end_s + 1e-9 for span in quality.spans)
    np.testing.assert_array_equal(np.isfinite(clean_eeg(odd).samples), is_received(samples))
    if rate_hz >= 64:
        blinks_s = [blink.time_s for blink in detect_blinks(samples, rate_hz)]
        found_s = [*blinks_s, *detect_beats(samples, rate_hz)]
        assert all(0 <= time_s <= len(samples) / rate_hz for time_s in found_s)


def test_the_envelope_keeps_spikes_and_gaps():
    samples = np.where((TIMES > 50) & (TIMES < 60), np.nan, EEG)
    samples[[1234, 20_001]] = 900, -700
    times_s, values = envelope(channel(samples), 0, 120, 400)
    assert len(values) <= 400 and np.all(np.diff(times_s) > 0)
    assert (np.nanmax(values), np.nanmin(values)) == (900, -700)
    assert np.isnan(values[(times_s > 51) & (times_s < 59)]).all()


def test_a_short_envelope_is_the_samples_on_the_recordings_clock():
    late = replace(channel(EEG), start_s=10)
    times_s, values = envelope(late, 11, 12, 400)
    np.testing.assert_array_equal(values, EEG[250:501])
    assert (times_s[0], times_s[-1]) == (11, 12)
    assert not len(envelope(late, 0, 5, 400)[0])
    with pytest.raises(InputError):
        envelope(late, 12, 11, 400)
