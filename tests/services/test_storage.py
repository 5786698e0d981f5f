"""A disk that fills up, and S3-compatible storage in place of a shared disk."""

import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from tests.support import files, servers
from tests.support.site import Api, Site, wait_until

# The site's whole home, database included, lies on a small disk that only its processes see.
ON_A_SMALL_DISK = """
mount -t tmpfs -o size=16m tmpfs "$ATTNWEB_HOME" && "$0" -m attnweb adduser owner --token &&
exec "$0" -m attnweb serve --port 0
"""
OWN_MOUNTS = ["unshare", "--map-root-user", "--mount"]


@pytest.fixture
def cramped(tmp_path):
    """An API client, and the path at which this process reaches the small disk."""
    if not shutil.which("unshare") or subprocess.call([*OWN_MOUNTS, "true"]):
        pytest.skip("a small disk needs Linux's user namespaces")
    (tmp_path / "home").mkdir()
    with Site(tmp_path / "home", ATTNWEB_JOB_LEASE_S="6") as site:
        command = [*OWN_MOUNTS, "sh", "-c", ON_A_SMALL_DISK, sys.executable]
        server = subprocess.Popen(command, env=site.environment, stdout=subprocess.PIPE, text=True)
        site.processes.append(server)
        token = server.stdout.readline().strip()
        site.url = server.stdout.readline().split()[-1].rstrip("/")
        yield Api(site, "owner", token), Path(f"/proc/{server.pid}/root{site.home}")


def fill(path, leaving):
    with suppress(OSError), path.open("wb", buffering=0) as filler:
        while True:
            filler.write(bytes(1 << 16))
    with path.open("r+b") as filler:
        filler.truncate(path.stat().st_size - leaving)


def test_an_upload_to_a_full_disk_is_refused_and_goes_on_once_there_is_room(
    cramped, study_zip, tmp_path
):
    api, disk = cramped
    study, video = api.import_study(study_zip)
    content = files.write_recording(tmp_path / "p9.edf", 9).read_bytes()
    upload = api.post("uploads/", study=study, name="p9.edf", size=len(content))["id"]

    def send(start, end=None):
        return api.request(
            "POST", f"uploads/{upload}/parts/?offset={start}", data=content[start:end]
        )

    assert send(0, 1000).json()["received"] == 1000
    stored = set((disk / "files").rglob("*"))
    fill(disk / "filler", leaving=12_000)

    refused = send(1000)

    assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (507, True)
    assert set((disk / "files").rglob("*")) == stored
    (disk / "filler").unlink()
    assert send(1000).json()["received"] == len(content)
    api.post("sessions/", video=video, upload=[upload], **files.TIMES)
    api.wait_for_jobs(study)
    assert len(api.get(f"videos/{video}/traces/")["traces"]) == 4


@pytest.fixture
def bucket():
    import boto3
    from moto.server import ThreadedMotoServer

    server = ThreadedMotoServer("127.0.0.1", servers.free_port(), verbose=False)
    server.start()
    variables = {
        "AWS_ENDPOINT_URL": "http://{}:{}".format(*server.get_host_and_port()),
        "AWS_ACCESS_KEY_ID": "local",
        "AWS_SECRET_ACCESS_KEY": "local",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
        "ATTNWEB_S3_BUCKET": "attnweb",
    }
    session = boto3.Session("local", "local", region_name="us-east-1")
    s3 = session.resource("s3", endpoint_url=variables["AWS_ENDPOINT_URL"])
    yield s3.create_bucket(Bucket="attnweb"), variables
    server.stop()


def test_web_and_worker_share_only_database_broker_and_bucket(addresses, bucket, tmp_path):
    objects, variables = bucket[0].objects, addresses | bucket[1]
    folder = files.write_study(tmp_path / "lesson", 2)
    with Site(tmp_path / "web", **variables) as web, Site(tmp_path / "work", **variables) as work:
        web.run("migrate")
        work.start("worker", "--threads", 2)
        work.start("sweeper")
        api = web.serve(command="web").add_user("owner")

        study, video = api.import_study(files.zipped(folder))
        film = api.post("videos/", files.write_video(tmp_path / "film.mkv"), study=study)["id"]
        api.wait_for_jobs(study)

        assert max(api.get(f"videos/{video}/ensemble/")["n"]) == 2
        part = api.request("GET", f"videos/{film}/media/", headers={"Range": "bytes=4-7"})
        assert (part.status_code, part.content) == (206, b"ftyp")
        assert not (web.home / "files").exists()
        assert not (work.home / "files").exists()
        assert list(objects.all())
        api.request("DELETE", f"studies/{study}/")
        wait_until(lambda: not list(objects.all()))
