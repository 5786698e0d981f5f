import csv
import json

import pytest

from attnweb.cli import main
from tests.shared_data import DATA, needs_data
from tests.support import bodies, files


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return bodies.write_fused_study(tmp_path_factory.mktemp("fused") / "study", 3)


def analysed(folder, out, method):
    assert main(["analyze", str(folder), "--out", str(out), "--method", method]) == 0
    return {
        path.stem: list(csv.DictReader(path.read_text().splitlines())) for path in out.glob("*.csv")
    }


def evaluated(capsys, folder, method):
    assert main(["evaluate", str(folder), "--method", method, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("method", ["wavelet-forest", "ecg", "fusion", "user-state", "task-demand"])
def test_each_preset_is_evaluated(folder, method, capsys):
    found = evaluated(capsys, folder, method)
    assert found["n_participants"] == 3
    assert found["auc"] > 0.7


def test_files_on_separate_clocks_line_up(folder, tmp_path):
    tables = analysed(folder, tmp_path, "fusion")
    responding = [r for r in tables["lanes"] if r["lane"] == "skin_response" and r["mean"] == "1.0"]
    assert [int(row["second"]) for row in responding] == [11, 12, 13]
    ecg = [float(row["mean"]) for row in tables["lanes"] if row["line"] == "ECG"]
    assert min(ecg[12:19]) > 0.5 > max(ecg[:8] + ecg[23:])
    flux = [float(row["value"]) for row in tables["series"] if row["series"] == "heat_flux"]
    assert flux == pytest.approx([60] * 90, abs=10)
    assert "Where EEG and ECG agree" in (tmp_path / "report.html").read_text("utf-8")


def test_states_are_written_and_not_called_attention(folder, tmp_path, capsys):
    tables = analysed(folder, tmp_path, "user-state")
    assert {"state: low", "state: high"} < {row["series"] for row in tables["series"]}
    assert "This curve is not attention" in capsys.readouterr().out
    assert "ttentiveness" not in (tmp_path / "report.html").read_text("utf-8").split("<h2")[1]


def test_a_study_without_ecg_is_refused_by_name(tmp_path, capsys):
    study = files.write_study(tmp_path / "study", 1)
    assert main(["analyze", str(study), "--out", str(tmp_path), "--method", "ecg"]) == 2
    assert "p1.edf: The recording has no ECG channel" in capsys.readouterr().err


@needs_data
def test_heart_and_head_each_tell_real_rest_from_sums(capsys):
    found = evaluated(capsys, DATA / "rest-and-sums", "fusion")
    assert found["auc"] >= 0.95
    assert found["signals"]["ecg"]["auc"] >= 0.88
