import io
import zipfile

import mne
import numpy as np
import pytest
from pytest import approx

from analysis.events.eeglab import Dataset, polar_position
from analysis.events.event import Event
from analysis.recordings.read import read_recording
from tests.support.events import background_uv, recording_of

EVENTS = [Event(2.5, "hard word", 0.5), Event(99, "too late")]


@pytest.fixture
def dataset():
    gapped_uv = background_uv(10, 2).copy()
    gapped_uv[640:704] = np.nan
    signals = {"EEG Fp1": background_uv(10, 1), "O2": gapped_uv, "Channel 3": background_uv(10, 3)}
    return Dataset.of(recording_of(**signals), EVENTS, "p1's lesson")


def test_positions_are_those_of_eeglabs_own_files():
    assert polar_position("FP1-Ref") == approx((-18, 0.511), abs=0.002)
    assert polar_position("T4") == approx((90, 0.511), abs=0.002)
    assert polar_position("Cz")[1] == 0
    assert np.isnan(polar_position("Channel 3")).all()


def test_mne_and_our_reader_open_the_dataset(dataset, tmp_path):
    (path := tmp_path / "p1.set").write_bytes(dataset.as_set())
    raw = mne.io.read_raw_eeglab(path, preload=True, verbose="error")
    assert (raw.ch_names, raw.info["sfreq"]) == (["Fp1", "O2", "Channel_3"], 128)
    assert raw.get_data(units="uV")[0] == approx(background_uv(10, 1), abs=1e-4)
    notes = [(note["description"], note["onset"], note["duration"]) for note in raw.annotations]
    assert notes == [("hard word", 2.5, 0.5), ("lost samples", 5, 0.5)]
    fp1, o2 = (np.sign(channel["loc"][:2]).tolist() for channel in raw.info["chs"][:2])
    assert (fp1, o2) == ([-1, 1], [1, -1])
    assert read_recording(path).markers[0].time_s == 2.5


def test_the_three_text_files(dataset, tmp_path):
    zipfile.ZipFile(io.BytesIO(dataset.as_text())).extractall(tmp_path)
    signal_uv = np.loadtxt(tmp_path / "signal.txt")
    assert signal_uv.shape == (1280, 3) and np.isfinite(signal_uv).all()
    assert signal_uv[:, 0] == approx(background_uv(10, 1), abs=1e-4)
    assert (tmp_path / "events.txt").read_text().splitlines()[1] == "2.500000\thard_word\t0.500000"
    assert (tmp_path / "channels.loc").read_text().startswith("1\t-18.0\t0.511\tFp1\n")
    assert mne.channels.read_custom_montage(tmp_path / "channels.loc").ch_names[1] == "O2"
