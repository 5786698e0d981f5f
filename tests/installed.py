"""Checks an installation outside the checkout: `python -m tests.installed WHEEL_OR_URL`.

It installs into a new environment, so a file or a dependency that the package omits shows.
"""

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path

from tests.shared_data import ROOT
from tests.support import files
from tests.support.site import Site, wait_until


def install(source, folder):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder], check=True)
    uv = [sys.executable, "-m", "uv", "pip", "install", "--python", folder / "bin" / "python"]
    subprocess.run([*uv, "--quiet", "-c", ROOT / "constraints.txt", source], check=True)
    return folder / "bin" / "attnweb"


def check_analyze(command, site, folder):
    study = files.write_study(folder / "study", 3, with_video=True)
    subprocess.run([command, "analyze", study, "--out", "out"], env=site.environment, check=True)
    assert len((folder / "out" / "traces.csv").read_text().splitlines()) == 1 + 3 * files.VIDEO_S
    assert "<svg" in (folder / "out" / "report.html").read_text()


def check_demo(command, site):
    arguments = [command, "serve", "--demo", "--port", "0"]
    server = subprocess.Popen(arguments, env=site.environment, stdout=subprocess.PIPE, text=True)
    site.processes.append(server)
    address, user, password = (server.stdout.readline().split()[-1] for _ in range(3))
    site.url = address.rstrip("/")
    visitor = site.signed_in(user, password)
    wait_until(lambda: visitor.get(f"{site.url}/api/v1/videos/1/ensemble/").ok)
    page = visitor.get(f"{site.url}/videos/1/").text
    assert "Simulated data" in page
    for path in re.findall(r'"(/static/[^"]+)"', page):
        assert visitor.get(site.url + path).ok, path
    assert "<table>" in visitor.get(f"{site.url}/manual/").text
    exported = visitor.get(f"{site.url}/api/v1/studies/1/bids/").content
    assert "README.md" in zipfile.ZipFile(BytesIO(exported)).namelist()


def main(source):
    with tempfile.TemporaryDirectory() as name, Site(Path(name, "home")) as site:
        command = install(source, Path(name, "venv"))
        for variable in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE"):
            site.environment.pop(variable, None)
        os.chdir(name)
        check_analyze(command, site, Path(name))
        check_demo(command, site)
    print(f"{source} installs, analyses a study and serves the demo.")


if __name__ == "__main__":
    main(sys.argv[1])
