"""From beats, rates and blinks to each second of a video, and to a score."""

import gzip
from dataclasses import replace

import numpy as np
import pytest

from analysis.methods.body import body_series
from analysis.methods.extract import extract_features
from analysis.methods.inclusion import NoSignalError
from analysis.methods.presets import DEFAULT, ECG, ECG_FOREST, FUSION
from analysis.methods.scoring import Viewer, score_study
from analysis.recordings import bids
from analysis.recordings.detect import beats_in
from analysis.recordings.formats import exported
from analysis.recordings.listed import beats_channel, blinks_channel, listed_times_s
from analysis.recordings.pulse import rate_channel
from analysis.recordings.quality import assess_channel
from analysis.recordings.read import read_recording
from analysis.recordings.recording import BadSpan, Channel, Kind, Reason, Recording
from analysis.recordings.store import dump_recording, load_recording
from analysis.recordings.timeline import Play, Timeline
from analysis.recordings.viewing import Viewing
from analysis.statistics import auc
from tests.support import bodies, files

# 60 bpm for 30 s, and then 75.
BEATS_S = np.append(np.arange(30.0), np.arange(30, 61, 0.8))
BPM = np.repeat([60.0, 75.0], 30)
BLINKS_S = np.array([2.5, 7.2, 7.8, 15.5, 22.5, 30.5, 41.5, 48.5, 55.5])
COUNTS = np.bincount(BLINKS_S.astype(int), minlength=60)
ERRATIC_S = np.cumsum(np.random.default_rng(0).choice([0.3, 0.6, 1.3], 75))
RATE = rate_channel(np.arange(60.0), BPM)


def viewing(*channels, flagged=(), timeline=None):
    recording = Recording("test", channels, flagged=flagged)
    return Viewing(recording, timeline or Timeline.from_offset(0, 60))


def forehead(name="Fp1", blinks_s=BLINKS_S, height_uv=200, limit_uv=np.inf):
    rng, times_s = np.random.default_rng(1), np.arange(60 * 256) / 256
    spectrum = np.fft.rfft(rng.normal(size=len(times_s)))
    background = np.fft.irfft(spectrum / np.sqrt(np.maximum(np.arange(len(spectrum)), 120)))
    bumps = np.exp(-0.5 * ((times_s[:, None] - blinks_s) / 0.07) ** 2).sum(axis=1)
    samples = np.minimum(background * 8 / background.std() + height_uv * bumps, limit_uv)
    return Channel(name, Kind.EEG, "uV", 256.0, samples)


@pytest.mark.parametrize(
    "channel",
    [
        beats_channel([BEATS_S]),
        RATE,
        replace(RATE, name="HR", kind=Kind.OTHER),
        Channel("ECG", Kind.ECG, "mV", bodies.ECG_HZ, bodies.ecg_mv(BEATS_S[1:], 62)),
    ],
    ids=["beats", "rate", "monitor", "ECG"],
)
def test_every_source_gives_the_same_heart_rate(channel):
    (heart,) = body_series(viewing(channel)).values()
    assert (heart.shape, heart.dtype) == ((60,), np.float32)
    assert heart[1:] == pytest.approx(BPM[1:], abs=0.5)


@pytest.mark.parametrize("false_s", [10.1, 10.25, 10.5, 10.8])
def test_false_and_missed_beats_are_missing_and_never_spikes(false_s):
    beats_s = np.sort(np.append(np.delete(BEATS_S, 20), false_s))
    heart = body_series(viewing(beats_channel([beats_s])))["heart"]
    assert {10, 19, 20} <= set(np.flatnonzero(np.isnan(heart))) <= {9, 10, 11, 19, 20}
    assert np.nanmax(np.abs(heart - BPM)) < 0.01


def test_the_slow_beats_of_deep_breathing_are_kept():
    beats_s = np.cumsum(np.tile([0.7, 0.68, 0.72, 1.08, 0.9], 16)) - 0.7
    assert np.isfinite(body_series(viewing(beats_channel([beats_s])))["heart"]).all()


def test_a_rate_that_leaps_or_lost_contact_is_missing():
    bpm = BPM.copy()
    bpm[[5, 12]] = 140, 255
    lost = (BadSpan(40, 45, Reason.NO_CONTACT),)
    heart = body_series(viewing(rate_channel(np.arange(60.0), bpm), flagged=lost))["heart"]
    assert np.flatnonzero(np.isnan(heart)).tolist() == [5, 12, *range(40, 45)]


def test_beats_outrank_a_rate_unless_they_are_mostly_gaps():
    smoothed = replace(RATE, samples=RATE.samples * 0 + 66)
    assert body_series(viewing(smoothed, beats_channel([BEATS_S])))["heart"][0] == 60
    sparse = beats_channel([BEATS_S[:5], BEATS_S[-5:]])
    assert (body_series(viewing(smoothed, sparse))["heart"] == 66).all()
    assert "gave no reading" in assess_channel(sparse).reason


def test_seconds_follow_the_playback():
    timeline = Timeline(30, (Play(0, 0, 10), Play(38, 20, 30)))
    series = body_series(viewing(RATE, blinks_channel(BLINKS_S, 59), timeline=timeline))
    np.testing.assert_equal(series["heart"], np.repeat([60, np.nan, 75], 10))
    np.testing.assert_equal(series["blinks"], [*COUNTS[:10], *[np.nan] * 10, *COUNTS[38:48]])


def test_minutes_without_a_listed_blink_are_missing():
    channel = blinks_channel(np.array([1.0, 5.0, 200.0, 204.0]), 210)
    blinks = body_series(viewing(channel, timeline=Timeline.from_offset(0, 215)))["blinks"]
    assert np.flatnonzero(np.isnan(blinks)).tolist() == [*range(5, 200), *range(211, 215)]


@pytest.mark.parametrize("name", ["Fp1", "EEG AF8-Ref", "raw"])
def test_blinks_are_counted_on_the_forehead(name):
    assert body_series(viewing(forehead(name)))["blinks"].tolist() == COUNTS.tolist()


def test_a_blink_that_hits_the_amplifiers_limit_still_counts():
    channel = forehead(blinks_s=np.arange(2.5, 60, 5), height_uv=1500, limit_uv=450)
    assert any(span.reason == Reason.RAILED for span in assess_channel(channel).spans)
    assert body_series(viewing(channel))["blinks"].tolist() == [0, 0, 1, 0, 0] * 12


def test_a_dead_forehead_channel_gives_way_and_lost_seconds_are_missing():
    dead, other = forehead(), forehead("Fp2")
    dead.samples[:], other.samples[32 * 256 : 40 * 256] = 0, np.nan
    blinks = body_series(viewing(dead, other))["blinks"]
    np.testing.assert_equal(blinks, [*COUNTS[:32], *[np.nan] * 8, *COUNTS[40:]])


@pytest.mark.parametrize(
    "channels",
    [
        [],
        [forehead("O1")],
        [forehead(blinks_s=BLINKS_S[:2])],
        [replace(forehead(), rate_hz=1.0)],
        [replace(forehead(), samples=np.full(9000, np.nan))],
        [replace(forehead(), kind=Kind.ECG, rate_hz=10.0)],
        [replace(forehead(), kind=Kind.ECG, samples=np.zeros(3))],
        [beats_channel([np.array([3.0])])],
        [Channel("ECG", Kind.ECG, "mV", bodies.ECG_HZ, bodies.ecg_mv(ERRATIC_S, 62))],
        [beats_channel([BEATS_S + 500])],
        [replace(RATE, name="Resp rate", kind=Kind.OTHER)],
    ],
)
def test_nothing_to_go_on_gives_no_series(channels):
    assert body_series(viewing(*channels)) == {}


def test_lists_survive_storing_and_exporting(tmp_path):
    seen = viewing(beats_channel([BEATS_S[:20], BEATS_S[25:]]), RATE, blinks_channel(BLINKS_S, 60))
    (tmp_path / "a.attnweb").write_bytes(b"".join(exported.write(seen.recording)))
    stored = load_recording(dump_recording(seen.recording))
    for recording in (stored, read_recording(tmp_path / "a.attnweb")):
        np.testing.assert_equal(body_series(replace(seen, recording=recording)), body_series(seen))
        assert listed_times_s(recording.channels[2]) == pytest.approx(BLINKS_S)
    written = dict(bids.viewing_files(seen, bids.Run("1", "v"), ()))
    stem = "sub-1/beh/sub-1_task-v"
    rows = [line.split("\t") for line in written[f"{stem}_events.tsv"].splitlines()]
    assert [float(row[0]) for row in rows if row[2] == "blink"] == pytest.approx(BLINKS_S)
    samples = gzip.decompress(b"".join(written[f"{stem}_recording-1_physio.tsv.gz"])).split()
    assert (set(samples), samples.count(b"1.0")) == ({b"0.0", b"1.0", b"n/a"}, len(BEATS_S) - 5)


def with_strap(seed, kinds=()):
    """The viewing's ECG as a strap would list it."""
    seen = bodies.viewing(seed, [Kind.ECG, *kinds])
    others = (each for each in seen.recording.channels if each.kind != Kind.ECG)
    channels = (*others, beats_channel([beats_in(seen.recording).times_s]))
    return replace(seen, recording=replace(seen.recording, channels=channels))


def test_listed_beats_give_the_rate_features_of_their_ecg():
    listed, full = (
        extract_features(v, ECG) for v in (with_strap(0), bodies.viewing(0, [Kind.ECG]))
    )
    assert listed.names == full.names[:2]
    # A list ends with its last beat, which here comes early in the video's last second.
    np.testing.assert_allclose(listed.video[:-1, 0], full.video[:-1, 0], atol=1e-3)


@pytest.mark.parametrize("method", [ECG, FUSION])
def test_viewers_with_straps_and_with_ecg_are_scored_together(method):
    seen = [with_strap(0), with_strap(1, [Kind.EEG]), bodies.viewing(2, [Kind.ECG])]
    viewers = [
        Viewer(str(n), f"p{n}", "v", extract_features(v, method)) for n, v in enumerate(seen)
    ]
    traces, high = score_study(viewers, method).traces, files.PLANTED == 1
    assert min(auc(traces[key].score[~high], traces[key].score[high]) for key in "012") > 0.85
    assert list(traces["1"].parts) == ([Kind.EEG, Kind.ECG] if method is FUSION else [])


@pytest.mark.parametrize(
    ("channel", "method", "names", "message"),
    [
        (RATE, ECG, [], "only a heart rate"),
        (RATE, FUSION, ["Fp1"], "only a heart rate"),
        (RATE, DEFAULT, [], "no EEG channel"),
        (RATE, DEFAULT, ["Fp1"], "no channel named"),
        (beats_channel([BEATS_S]), ECG_FOREST, [], "no ECG channel"),
    ],
)
def test_a_signal_that_a_method_cannot_read_has_its_own_error(channel, method, names, message):
    with pytest.raises(NoSignalError, match=message):
        extract_features(viewing(channel), method, names)
