import json

import numpy as np
import pytest

from analysis.errors import InputError
from analysis.recordings.options import NeedsConfirmation
from analysis.recordings.read import read_recording
from analysis.recordings.summary import summarise
from analysis.recordings.units import THINKGEAR_UV_PER_COUNT
from tests.shared_data import DATA, needs_data

pytestmark = needs_data

DEVICES = DATA / "devices"
LISTED = json.loads((DEVICES / "expected.json").read_text()) if DATA.is_dir() else []
EXPECTED = {entry["path"]: entry["expected"] for entry in LISTED}
REFUSED = {
    "neurosky_eegid/eegIDRecord_irregular.csv": "no EEG waveform.*recording interval",
    "neurosky_loggers/polled_10hz_bands.csv": "no EEG waveform.*every raw sample",
    "muse_mindmonitor/museMonitor_2017_1hz.csv": "one row a second.*Recording Interval to Constant",
    "muse_mindmonitor/museMonitor_2022_1hz.zip": "one row a second.*Recording Interval to Constant",
}
UNCONFIRMED = "neurosky_loggers/raw_attention_no_time.csv"
UNUSABLE = (
    "thinkgear_logs/c_off_head_stream.log",
    "openvibe_csv/epoc_noise_only.csv",
    "neurosky_neuroview/clocktime.combined.csv",
)
SYNTHETIC = ("xdf/minimal.xdf", "xdf/clock_resets.xdf")
READABLE = [
    path
    for path, expected in EXPECTED.items()
    if {"n_samples", "streams"} & set(expected) and path not in (*REFUSED, UNCONFIRMED)
]


@pytest.mark.parametrize("path", READABLE)
def test_a_recording_gives_its_rate_count_values_and_verdict(path):
    streams = EXPECTED[path].get("streams", [EXPECTED[path]])
    expected = next(stream for stream in streams if stream.get("format") != "string")
    recording = read_recording(DEVICES / path)
    summary = summarise(recording)
    assert summary["rate_hz"] == expected["sampling_rate_hz"]
    assert summary["n_samples"] == expected["n_samples"]
    if len(streams) == 1 and expected["channels"]:
        assert len(summary["channels"]) == len(expected["channels"])
    scale = THINKGEAR_UV_PER_COUNT if "ADC counts" in (expected["unit"] or "") else 1
    first = recording.channels[0].samples[1:3] / scale
    assert first == pytest.approx(expected["first_values_ch0"][1:3], rel=1e-4, abs=1e-4)
    for key in ("markers", "annotations"):
        if isinstance(expected.get(key), dict) and expected[key]:
            assert summary["markers"] == expected[key]
    if path not in SYNTHETIC and recording.duration_s > 5:
        assert summary["usable"] == (path not in UNUSABLE)


@pytest.mark.parametrize("path", REFUSED)
def test_snapshots_are_refused_with_the_setting_to_change(path):
    with pytest.raises(InputError, match=REFUSED[path]):
        read_recording(DEVICES / path)


def test_a_logger_without_times_needs_its_rate_confirmed():
    with pytest.raises(NeedsConfirmation) as asked:
        read_recording(DEVICES / UNCONFIRMED)
    (channel,) = read_recording(DEVICES / UNCONFIRMED, asked.value.proposal).channels
    assert (channel.name, channel.rate_hz, channel.n_received) == ("raw_data", 512, 7153)


def test_both_logs_of_one_recording_agree():
    stream, data = (
        read_recording(DEVICES / f"thinkgear_logs/a_{kind}Log.txt") for kind in ("stream", "data")
    )
    np.testing.assert_array_equal(stream.channels[0].samples, data.channels[0].samples)


def test_tags_lie_where_the_button_was_pressed():
    folder = "empatica_e4/stress_predict/S03"
    times_s = [marker.time_s for marker in read_recording(DEVICES / folder / "EDA.csv").markers]
    assert times_s == pytest.approx(EXPECTED[f"{folder}/tags_S03.csv"]["seconds_from_eda_start"])


def test_biopac_channels_keep_their_own_kinds_and_rates():
    recording = read_recording(DEVICES / "biopac/physio-5.0.1.acq")
    assert [(c.kind, c.rate_hz) for c in recording.channels] == [
        ("other", 2000),
        ("ecg", 1000),
        ("other", 3.90625),
        ("skin_conductance", 2000),
    ]
    assert "Deep Breath 1" in [marker.label for marker in recording.markers]
