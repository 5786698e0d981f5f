import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

from analysis.events.evoked.oddball import Question, analyse_oddball
from attnweb.cli import main
from tests.shared_data import DATA, needs_data
from tests.support.events import oddball, write_muse_csv

ERP = DATA / "devices" / "erp"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    return [write_muse_csv(folder / f"run{seed}.csv", oddball(seed)) for seed in (1, 2, 3)]


@pytest.fixture
def erp(capsys):
    def run(*arguments):
        assert main(["erp", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_a_planted_response_is_found_with_runs_held_out(erp, runs, tmp_path):
    found = erp(*runs, "--target", "2.0", "--out", tmp_path / "tables")
    assert found["auc"] > 0.7 and found["p_value"] < 0.001
    assert (found["held_out"], len(found["fold_aucs"])) == ("runs", 3)
    assert found["peak"]["time_s"] == pytest.approx(0.3, abs=0.04)
    assert all(row["blink"] > 0 for row in found["trials"])
    assert (tmp_path / "tables/averages.csv").read_text().startswith("channel,label,time_s,mean")


def test_shuffled_markers_give_chance(erp, runs):
    found = erp(*runs, "--target", 2, "--shuffle", 1)
    assert abs(found["auc"] - 0.5) < 0.12 and not found["significant"]


def test_one_run_is_held_out_in_blocks(runs, capsys):
    assert main(["erp", str(runs[0]), "--target", "2", "--channels", "tp9"]) == 0
    assert "each fifth of the run held out" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--target", "7"], "The markers are: '1' ×71, '2' ×24"),
        (["--target", "2", "--others", "2"], "no other marker"),
        (["--target", "2", "--channels", "Cz"], "no channel named 'Cz'"),
        (["--target", "2", "--correction", "none"], "bonferroni"),
    ],
)
def test_bad_input_names_its_cause(runs, capsys, flags, cause):
    assert main(["erp", str(runs[0]), *flags]) == 2
    assert cause in capsys.readouterr().err


def test_a_copy_of_a_run_is_no_second_run(runs, tmp_path, capsys):
    copy = shutil.copy(runs[0], tmp_path / "copy.csv")
    assert main(["erp", str(runs[0]), str(copy), "--target", "2"]) == 2
    assert "the same run" in capsys.readouterr().err


@needs_data
def test_the_real_oddball_runs(erp):
    files = sorted((ERP / "muse_visual_p300").iterdir())
    found, control = (erp(*files, "--target", 2, *more) for more in ([], ["--shuffle", 0]))
    assert found["auc"] >= 0.75 and found["p_value"] < 0.001
    assert found["peak"] == {
        "channel": "TP9",
        "time_s": 0.32,
        "difference": pytest.approx(-4.3, abs=0.5),
    }
    assert abs(control["auc"] - 0.5) < 0.08 and control["p_value"] > 0.05
    assert not control["differences"]


@needs_data
def test_the_real_speller_run(erp):
    assert erp(ERP / "gtec_p300_speller/S1.mat", "--target", 1)["auc"] >= 0.9


def test_a_channel_that_one_run_lacks_still_counts_in_the_others():
    first, second, third = (oddball(seed, size_uv=20) for seed in (1, 2, 3))
    elsewhere = replace(third, channels=(replace(third.channels[0], name="Fp2"),))
    dead = replace(first, channels=(replace(first.channels[0], samples=np.zeros(9000)),))
    runs = {"a": first, "b": second, "c": elsewhere, "d": dead}
    found, _ = analyse_oddball(list(runs.items()), Question("2"))
    assert min(found["fold_aucs"][:2]) > 0.75 and found["fold_aucs"][2] == 0.5
    assert "d is left out" in found["warnings"][0]
