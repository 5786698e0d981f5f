"""The manual's examples that need a running site."""

import re
import subprocess
import sys

from tests.shared_data import ROOT
from tests.support import files


def test_the_api_example_prints_an_ensemble(site, tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)
    files.write_video(tmp_path / "lesson.mp4")
    files.write_recording(tmp_path / "p01.edf")
    variables = {"TOKEN": site.run("adduser", "reader", "--token").strip(), "SITE": site.url}

    printed = subprocess.check_output(
        [sys.executable, "-c", example], cwd=tmp_path, env=site.environment | variables, text=True
    )

    header, *rows = printed.split()
    assert (header, len(rows)) == ("video,second,mean,lower,upper,n", files.VIDEO_S)
