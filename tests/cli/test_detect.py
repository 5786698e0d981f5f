import edfio
import numpy as np
import pytest

from attnweb.cli import main
from tests.support import blinks
from tests.support.rhythms import simulate_ecg

ECG, BEATS_S = simulate_ecg(rate_hz=250)
BLINKS_UV, BLINKS_S = blinks.train(np.random.default_rng(3), len(ECG), 250)
EEG = blinks.background(len(ECG), 250) + BLINKS_UV


def write(folder, signals):
    path = folder / "recording.edf"
    made = [edfio.EdfSignal(s, 250, label=n, physical_dimension="uV") for n, s in signals.items()]
    edfio.Edf(made).write(path)
    return str(path)


def printed_times(capsys):
    header, *rows = capsys.readouterr().out.splitlines()
    assert header == "time_s"
    return np.array(rows, dtype=float)


@pytest.mark.parametrize(("events", "planted_s"), [("beats", BEATS_S), ("blinks", BLINKS_S)])
def test_prints_the_times_from_the_right_channel(tmp_path, capsys, events, planted_s):
    path = write(tmp_path, {"O1": EEG - BLINKS_UV, "ECG": 1000 * ECG, "Fp1": EEG})
    assert main(["detect", events, path]) == 0
    np.testing.assert_allclose(printed_times(capsys), planted_s, atol=0.05)


def test_a_channel_of_another_kind_must_be_named(tmp_path, capsys):
    path = write(tmp_path, {"AUX": 1000 * ECG})
    assert main(["detect", "beats", path]) == 2
    assert "no ECG channel. Its channels are: AUX" in capsys.readouterr().err
    assert main(["detect", "beats", path, "--channel", "aux"]) == 0
    assert len(printed_times(capsys)) == len(BEATS_S)


def test_noise_gives_a_warning_and_no_beats(tmp_path, capsys):
    path = write(tmp_path, {"ECG": np.random.default_rng(0).normal(0, 100, len(ECG))})
    assert main(["detect", "beats", path]) == 0
    printed = capsys.readouterr()
    assert printed.out == "time_s\n" and "only noise" in printed.err
