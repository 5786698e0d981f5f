import numpy as np

from analysis.audience.captions import Cue, write_vtt
from attnweb.cli import main
from tests.support import files, films


def test_the_report_says_what_was_going_on_in_a_dip(tmp_path, capsys):
    planted = np.repeat([1.0, 0.0, 1.0], 20)
    folder = files.write_study(tmp_path / "study", 9, with_video=True, planted=planted)
    still = "testsrc2=s=96x54:r=5:d=60,select='not(between(t,20.1,39.9))',fps=5"
    films.ffmpeg("-filter_complex", still, *films.H264, folder / "lesson.mp4")
    cues = [Cue(s, s + 2, "word " * (10 if 20 <= s < 40 else 5)) for s in range(0, 60, 2)]
    (folder / "lesson.vtt").write_text(write_vtt(cues))

    def report():
        assert main(["analyze", str(folder), "--out", str(tmp_path)]) == 0
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    told = report()
    assert "(still picture, " in told and "300 words a minute" in told and "no sound track" in told
    (folder / "lesson.vtt").write_text("Not captions")
    told = report()
    assert "(still picture, " in told and "300 words a minute" not in told
    assert "lesson.vtt: no captions were found" in capsys.readouterr().err
