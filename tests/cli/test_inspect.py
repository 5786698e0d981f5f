import json

import numpy as np

from analysis.recordings.simulation import simulate_eeg
from attnweb.cli import main
from tests.analysis.recordings.reading import files
from tests.analysis.recordings.reading.files import STREAMED, write


def inspect(capsys, *arguments):
    status = main(["inspect", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_json_counts_received_samples_at_the_stated_rate(tmp_path, capsys):
    format = STREAMED["OpenBCI GUI"]
    capture = format.capture(60, loss=0.05, error=0.0025)
    status, out, _ = inspect(capsys, format.write(tmp_path / "a.txt", capture), "--json")
    summary = json.loads(out)
    assert (status, summary["format"], summary["rate_hz"]) == (0, "OpenBCI GUI", 250)
    assert round(summary["measured_rate_hz"], 1) == 250.6
    assert summary["n_samples"] == len(capture.values)
    assert summary["channels"] == [f"EXG Channel {number}" for number in range(8)]
    assert "were lost" in summary["problems"][0]


def test_text_is_for_people(tmp_path, capsys):
    status, out, _ = inspect(capsys, files.edf(tmp_path))
    assert status == 0
    assert "EEG Fp1, EEG Fp2 (eeg, uV, 128 Hz)" in out
    assert "go ×1" in out
    assert files.NAME not in out


def test_an_unknown_table_needs_flags(tmp_path, capsys):
    signal_uv = simulate_eeg(np.zeros(20), rate_hz=128, seed=1)
    path = write(tmp_path / "a.csv", "left,right\n" + "".join(f"{v:.2f},0\n" for v in signal_uv))
    status, out, error = inspect(capsys, path, "--json")
    assert (status, out) == (2, "")
    assert "--columns left --rate HZ --unit uV" in error
    flags = ("--columns", "left,right", "--rate", 128, "--unit", "uV", "--json")
    assert json.loads(inspect(capsys, path, *flags)[1])["usable_share"] > 0.8
    flat = json.loads(inspect(capsys, path, *flags, "--channels", "right")[1])
    assert (flat["usable"], flat["usable_share"]) == (False, 0)
    assert "flat" in flat["problems"][-1]


def test_a_missing_file_is_bad_input(tmp_path, capsys):
    assert inspect(capsys, tmp_path / "gone.edf") == (2, "", "attnweb: gone.edf: no such file.\n")
