import csv
import json

import pytest

from analysis.folder import extras
from analysis.methods.presets import DEFAULT
from attnweb.cli import main
from tests.shared_data import DATA, needs_data
from tests.support import files, no_device


def analysed(folder, out):
    assert main(["analyze", str(folder), "--out", str(out)]) == 0
    return {p.stem: list(csv.DictReader(p.read_text().splitlines())) for p in out.glob("*.csv")}


def hearts(tables):
    rows = (row for row in tables["reliability"] if row["lane"] == "heart")
    return {row["video"]: (float(row["reliability"]), float(row["p_value"])) for row in rows}


@needs_data
def test_attending_audiences_share_a_heart_curve_and_distracted_ones_do_not(tmp_path):
    tables = analysed(DATA / "lessons", tmp_path)
    assert len(hearts(tables)) == 6 and not tables["traces"] and not tables["moments"]
    for video, (reliability, p_value) in hearts(tables).items():
        assert (
            p_value > 0.05 if "distracted" in video else (reliability >= 0.45 and p_value <= 0.05)
        )
    assert "Attention was" not in (tmp_path / "report.html").read_text("utf-8")


@needs_data
def test_rates_from_a_consumer_strap_give_a_heart_lane(tmp_path):
    found = hearts(analysed(DATA / "films", tmp_path))
    assert [figures[0] for figures in found.values()] == pytest.approx([0.69, 0.50], abs=0.04)
    assert max(figures[1] for figures in found.values()) <= 0.05


def test_a_folder_with_no_device_gets_findings_beside_an_empty_moments_table(tmp_path, capsys):
    tables = analysed(no_device.write_study(tmp_path / "study"), tmp_path / "out")
    assert not tables["moments"] and not tables["ensemble"]
    assert {"skipped", "wandering"} <= {row["lane"] for row in tables["findings"]}
    assert list(tables["reliability"][0]) == ["video", "lane", "n", "reliability", "p_value"]
    assert "Lesson, 30 viewers: From " in capsys.readouterr().out
    assert "only nurse" not in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_a_folder_with_only_retention_is_analysed(tmp_path):
    no_device.write_retention(tmp_path / "All.csv", drop_at=40)
    (tmp_path / "videos.csv").write_text("video,duration_s,retention\nLesson,200,All.csv\n")
    tables = analysed(tmp_path, tmp_path / "out")
    assert [(row["lane"], row["kind"]) for row in tables["findings"]] == [("retention", "fall")]
    assert {row["lower"] for row in tables["lanes"]} == {""}


def test_a_mistyped_channel_is_an_error_although_there_are_lanes(tmp_path, capsys):
    study = files.write_study(tmp_path / "study", 2)
    assert main(["analyze", str(study), "--out", str(tmp_path), "--channels", "Fp9"]) == 2
    assert "Fp9" in capsys.readouterr().err


def test_probe_answers_change_no_trace(tmp_path):
    study = files.write_study(tmp_path / "study", 3)

    def traces(first, second):
        plays = [[40, 0, 8], [48, 8, 20], [60, 20, 30]]
        log = {"plays": plays, "actions": [[8, first], [20, second]]}
        sessions = {f"p{n}.edf": log | {"ratings": [], "inclusion": "automatic"} for n in (1, 2, 3)}
        settings = {"format": 1, "method": DEFAULT.to_dict(), "channels": [], "model": None}
        (study / extras.FILE).write_text(json.dumps(settings | {"sessions": sessions}))
        return analysed(study, tmp_path / first)["traces"]

    ours = traces("on the video", "elsewhere")
    assert ours == traces("elsewhere", "on the video")
    missing = [int(row["second"]) for row in ours[:30] if not row["score"]]
    assert missing == [*range(8, 13), *range(20, 25)]
