"""The default and the production set-up give the curves that `analyze` gives."""

import re
import shlex

import pytest
import requests
import yaml

from tests.shared_data import DATA, ROOT, needs_data
from tests.support import files, servers
from tests.support.site import Api, Site, wait_until


@pytest.fixture(scope="module")
def production(tmp_path_factory, addresses):
    """The commands of docker-compose.yml, run directly, on loopback."""
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    port = str(servers.free_port())
    commands = {
        name: shlex.split(each["command"].replace("0.0.0.0", "127.0.0.1").replace("8000", port))[1:]
        for name, each in services.items()
        if "build" in each
    }
    url = f"http://127.0.0.1:{port}"
    variables = addresses | {"ATTNWEB_SITE_URL": url, "ATTNWEB_SECRET_KEY": "0123456789" * 5}
    assert variables.keys() == services["web"]["environment"].keys()
    with Site(tmp_path_factory.mktemp("production"), **variables) as site:
        site.run(*commands.pop("migrate"))
        for command in commands.values():
            site.start(*command)
        wait_until(lambda: servers.listens(int(port)))
        site.url = url
        yield site


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    out = tmp_path_factory.mktemp("analysed")
    Site(out).run("analyze", DATA / "rest-and-sums", "--out", out, "--channels", "Fp1")
    return out


def client(site):
    return Api(site, "ada", site.run("adduser", "ada", "--token").strip())


@needs_data
@pytest.mark.parametrize("setup", ["site", "production"], ids=["default", "production"])
def test_an_imported_folder_gives_the_curves_of_analyze(request, setup, analysed):
    site = request.getfixturevalue(setup)
    api = client(site)

    printed = site.run("import", DATA / "rest-and-sums", "--owner", "ada", "--channels", "Fp1")

    study = int(re.match(r"Study (\d+)", printed)[1])
    api.wait_for_jobs(study)
    (video,) = api.get("videos/", study=study)["results"]
    for name in ("ensemble", "traces"):
        served = api.get(f"videos/{video['id']}/{name}/", format="csv")
        assert served.splitlines() == (analysed / f"{name}.csv").read_text().splitlines()


def test_an_upload_goes_through_redis_and_both_queues(production, tmp_path):
    api = client(production)
    study = api.post("studies/", name="Uploaded")["id"]

    video = api.post("videos/", files.write_video(tmp_path / "a.mkv"), study=study)["id"]
    session = api.post(
        "sessions/", files.write_recording(tmp_path / "a.edf"), video=video, **files.TIMES
    )
    api.wait_for_jobs(study)

    assert len(api.get(f"sessions/{session['id']}/trace/")["score"]) == files.VIDEO_S
    assert api.request("GET", f"videos/{video}/media/").headers["Content-Type"] == "video/mp4"
    assert requests.get(f"{production.url}/healthz", timeout=60).json()["ok"]


def test_web_processes_share_their_count_of_wrong_links(production):
    def guess(number):
        return requests.get(f"{production.url}/invited/guess{number}/", timeout=60).status_code

    assert [guess(number) for number in range(31)] == [404] * 30 + [429]
