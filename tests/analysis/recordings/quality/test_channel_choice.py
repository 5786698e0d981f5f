import numpy as np
import pytest

from analysis.errors import InputError
from analysis.recordings.channels import assess, pick_channels, pick_ecg
from analysis.recordings.read import read_recording
from analysis.recordings.recording import Channel, Kind, Recording
from tests.shared_data import DATA, needs_data
from tests.support.blinks import background
from tests.support.rhythms import simulate_ecg

GOOD, DEAD = background(3840, 128), np.zeros(3840)


def recording(signals, kind=Kind.EEG):
    return Recording("test", tuple(Channel(n, kind, "uV", 128, s) for n, s in signals.items()))


@pytest.mark.parametrize("name", ["EEG Fp1", "Fp1.", "FP1-Ref", "EEG.Fp1", "Fp1-F7", "Fp1 (uV)"])
def test_a_site_matches_its_decorated_names(name):
    assert pick_channels(recording({"Fp10": GOOD, name: GOOD}), ["Fp1"])[0].name == name


def test_an_unknown_name_lists_the_channels():
    with pytest.raises(InputError, match=r"no channel named 'Cz'.*O1, Fp2"):
        pick_channels(recording({"O1": GOOD, "Fp2": GOOD}), ["Cz"])


@pytest.mark.parametrize(
    ("signals", "best"),
    [
        ({"O1": GOOD, "AF7": GOOD, "Fp1": GOOD}, "Fp1"),
        ({"O1": GOOD, "AF7": GOOD, "Fp1": DEAD}, "AF7"),
        ({"O1": GOOD, "AF7": DEAD, "Fp1": DEAD}, "O1"),
    ],
)
def test_the_default_is_the_best_forehead_channel(signals, best):
    assert assess(recording(signals)).channel == best


def test_of_named_channels_the_worst_decides():
    assert not assess(recording({"Fp1": GOOD, "Fp2": DEAD}), ["Fp1", "Fp2"]).usable


def test_the_first_working_ecg_lead_is_taken():
    ecg, _ = simulate_ecg(rate_hz=128, seconds=30)
    assert pick_ecg(recording({"I": DEAD, "II": ecg, "V1": ecg}, Kind.ECG)).name == "II"


@needs_data
@pytest.mark.parametrize(
    "path",
    [
        "biopac/physio-5.0.1.acq",
        "brainflow/cyton_24col.csv",
        "brainflow/cyton_daisy_32col.csv",
        "brainflow/ganglion_15col.csv",
        "brainvision/analyzer_float32/testbva.vhdr",
        "edf/bci2000_S001R01.edf",
        "emotiv/epoc_testbench_layout.csv",
        "empatica_e4/stress_predict/S02/EDA.csv",
        "erp/gtec_p300_speller/S1.mat",
        "mitdb/207.hea",
        "muse_lsl/muselsl_2017_markers.csv",
        "neurosky_loggers/space_separated_blinks.dat",
        "neurosky_neuroview/clocktime.rawwave.csv",
        "openbci_gui/v4_2019_cyton_blinks_jaw_alpha.txt",
        "openbci_gui/v5plus_cyton_eyes_closed.txt",
        "thinkgear_binary/Mindwave-dump.bin",
        "thinkgear_logs/a_streamLog.txt",
        "xdf/muse2_bluemuse.xdf",
        "xdf/openbci_gui_lsl.xdf",
    ],
)
def test_ordinary_real_recordings_are_usable(path):
    assert assess(read_recording(DATA / "devices" / path)).usable_share > 0.8


@needs_data
@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("thinkgear_logs/c_off_head_stream.log", "off the head"),
        ("openvibe_csv/epoc_noise_only.csv", "only noise"),
    ],
)
def test_bad_real_recordings_are_unusable_even_without_the_devices_flags(path, cause):
    read = read_recording(DATA / "devices" / path)
    assert cause in assess(read).reason
    assert not assess(Recording(read.format, read.channels)).usable
