"""The manual's examples that need a running site."""

import re
import subprocess
import sys

from tests.shared_data import ROOT
from tests.support import files
from tests.support.site import Site


def test_the_api_example_prints_an_ensemble(tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)
    files.write_video(tmp_path / "lesson.mp4")
    files.write_recording(tmp_path / "p01.edf")
    with Site(tmp_path / "home") as site:
        variables = {"TOKEN": site.serve().add_user("ada").token, "SITE": site.url}

        printed = subprocess.check_output(
            [sys.executable, "-c", example],
            cwd=tmp_path,
            env=site.environment | variables,
            text=True,
        )

    header, *rows = printed.split()
    assert (header, len(rows)) == ("video,second,mean,lower,upper,n", files.VIDEO_S)
