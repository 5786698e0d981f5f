import csv
import shutil
import subprocess
import sys

import pytest

from analysis.audience.moments import find_moments
from analysis.methods import starter
from attnweb.cli import main
from benchmarks import recut
from tests.shared_data import DATA, ROOT, needs_data
from tests.support import files


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_one_bad_recording_is_named_and_stops_no_other(tmp_path, capsys):
    folder, out = files.write_study(tmp_path / "study", 9, with_video=True), tmp_path / "a" / "b"
    (folder / "p2.edf").write_bytes(b"0       not a recording")
    (folder / "videos.csv").write_text("video,file\nLesson,lesson.mp4\n")
    (folder / "SIMULATED").touch()
    assert main(["analyze", str(files.zipped(folder)), "--out", str(out)]) == 0
    printed, report = capsys.readouterr(), (out / "report.html").read_text(encoding="utf-8")
    assert "p2.edf" in printed.err and "p2.edf" in report
    assert "Lesson, 8 viewers" in printed.out and "simulated" in printed.out
    assert "data:image/jpeg" in report and "Simulated data" in report
    traces, curve = rows(out / "traces.csv"), rows(out / "ensemble.csv")
    assert list(traces[0]) == ["video", "participant", "second", "score"]
    assert (len(traces), len(curve), curve[0]["second"], curve[0]["n"]) == (8 * 30, 30, "0", "8")
    [peak] = (row for row in rows(out / "moments.csv") if row["kind"] == "peak")
    assert [int(peak["start_s"]), int(peak["end_s"])] == pytest.approx([10, 20], abs=2)


def test_an_unproven_starter_model_gives_curves_and_no_moments(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(starter, "is_proven", lambda: False)
    folder = files.write_study(tmp_path / "study", 9)
    lines = (folder / "sessions.csv").read_text().splitlines()
    (folder / "sessions.csv").write_text("\n".join(",".join(x.split(",")[:4]) for x in lines))
    assert main(["analyze", str(folder), "--out", str(tmp_path)]) == 0
    assert "Lesson, 9 viewers: No answer yet" in capsys.readouterr().out
    assert rows(tmp_path / "moments.csv") == [] and len(rows(tmp_path / "ensemble.csv")) == 30


@pytest.mark.slow
def test_it_needs_no_django(tmp_path):
    arguments = ["analyze", str(files.write_study(tmp_path / "study", 1)), "--out", str(tmp_path)]
    script = "import sys; sys.modules['django'] = None; import attnweb.cli as c; sys.exit(c.main())"
    subprocess.run([sys.executable, "-c", script, *arguments], check=True, cwd=ROOT)
    assert rows(tmp_path / "moments.csv") == []
    assert "Too few viewers" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--method", "magic"], "magic"),
        (["--channels", "Oz"], "Oz"),
        (["--out", "study/videos.csv"], "Cannot write in"),
    ],
)
def test_bad_input_exits_with_one_message(tmp_path, capsys, monkeypatch, more, cause):
    monkeypatch.chdir(tmp_path)
    files.write_study(tmp_path / "study", 1)
    assert main(["analyze", "study", "--out", "out", *more]) == 2
    [message] = capsys.readouterr().err.splitlines()
    assert cause in message


@needs_data
def test_each_arithmetic_block_is_a_peak(tmp_path):
    unlabelled = shutil.ignore_patterns("segments.csv")
    folder = shutil.copytree(DATA / "rest-and-sums", tmp_path / "study", ignore=unlabelled)
    assert main(["analyze", str(folder), "--out", str(tmp_path), "--channels", "Fp1"]) == 0
    peaks = (row for row in rows(tmp_path / "moments.csv") if row["kind"] == "peak")
    edges_s = [int(peak[edge]) for peak in peaks for edge in ("start_s", "end_s")]
    assert edges_s == pytest.approx([30, 50, 80, 100], abs=4)


@needs_data
@pytest.mark.parametrize("name", ["Three blocks", "Rest only"])
def test_real_recordings_along_another_timeline(name):
    timeline = recut.TIMELINES[name]
    cuts = {code: recut.recut(each, *timeline) for code, each in recut.load_viewings().items()}
    moments = find_moments(recut.scores_of(recut.viewers_of(cuts, ["Fp1"])))
    assert recut.is_right(moments, *timeline), moments
