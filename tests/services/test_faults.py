"""Whatever fails, no accepted upload is lost, no result is doubled and no job stays running."""

import signal
import subprocess
import sys

import pytest
import requests

from tests.support import files
from tests.support.site import Site, wait_until

SHORT_LEASE = {"ATTNWEB_JOB_LEASE_S": "6"}
# A real worker, except that a job stops halfway for as long as the file `hold` exists.
HELD_WORKER = """
import pathlib, sys, time
from attnweb.cli import main
from attnweb.cli.site import start_django
start_django(migrate=False)
from attnweb.study.jobs.lease import Lease
home, report = pathlib.Path(sys.argv[1]), Lease.report
def report_and_hold(lease, progress):
    report(lease, progress)
    while (home / "hold").exists():
        (home / "held").touch()
        time.sleep(0.1)
Lease.report = report_and_hold
main(["worker", "--threads", "2"])
"""


class Cluster:
    def __init__(self, site):
        self.site = site
        site.run("migrate")
        site.serve(command="web")
        site.start("sweeper")
        self.api = site.add_user("owner")
        self.start_worker()

    def start_worker(self):
        command = [sys.executable, "-c", HELD_WORKER, self.site.home]
        self.worker = subprocess.Popen(command, env=self.site.environment)
        self.site.processes.append(self.worker)

    def hold(self):
        (self.site.home / "held").unlink(missing_ok=True)
        (self.site.home / "hold").touch()

    def wait_until_held(self):
        wait_until((self.site.home / "held").exists)

    def release(self):
        (self.site.home / "hold").unlink()

    def health(self):
        response = requests.get(f"{self.site.url}/healthz", timeout=60)
        return response.status_code, response.json()["database"], response.json()["broker"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, addresses):
    with Site(tmp_path_factory.mktemp("cluster"), **addresses, **SHORT_LEASE) as site:
        yield Cluster(site)


class Trial:
    """A study whose uploads are counted, to compare with what comes out."""

    def __init__(self, api, folder):
        self.api, self.folder, self.accepted = api, folder, 0
        self.study = api.post("studies/", name="Trial")["id"]
        self.video = api.post("videos/", study=self.study, name="a", duration_s=files.VIDEO_S)["id"]

    def upload(self):
        recording = files.write_recording(self.folder / "a.edf", seed=self.accepted)
        self.api.post("sessions/", recording, video=self.video, **files.TIMES)
        self.accepted += 1

    def check_whole(self):
        self.api.wait_for_jobs(self.study)
        assert "failed" not in {job["status"] for job in self.api.jobs(self.study)}
        assert self.api.get("results/", study=self.study)["count"] == 1
        assert self.api.get("recordings/", study=self.study)["count"] == self.accepted
        assert len(self.api.get(f"videos/{self.video}/traces/")["traces"]) == self.accepted

    def attempts(self):
        return [job["attempts"] for job in self.api.jobs(self.study)]


@pytest.fixture
def trial(cluster, tmp_path):
    return Trial(cluster.api, tmp_path)


def test_a_worker_killed_in_a_job(cluster, trial):
    cluster.hold()
    trial.upload()
    cluster.wait_until_held()

    cluster.worker.kill()
    cluster.worker.wait()
    cluster.release()
    cluster.start_worker()

    trial.check_whole()
    assert max(trial.attempts()) == 2


def test_redis_restarted_empty(cluster, trial, redis):
    cluster.worker.send_signal(signal.SIGSTOP)
    trial.upload()
    trial.upload()

    redis.stop()
    assert cluster.health() == (503, "ok", "down")
    trial.upload()
    redis.start()
    cluster.worker.send_signal(signal.SIGCONT)

    trial.check_whole()
    assert cluster.health() == (200, "ok", "ok")


def test_the_database_restarted_in_a_job(cluster, trial, postgres):
    cluster.hold()
    trial.upload()
    cluster.wait_until_held()

    postgres.stop()
    try:
        cluster.release()
        assert cluster.health() == (503, "down", "ok")
        assert cluster.api.request("GET", "studies/").status_code == 503
    finally:
        postgres.start()
    trial.upload()

    trial.check_whole()


def test_a_task_delivered_again_while_it_runs_and_after(cluster, trial):
    resend = (
        "from attnweb.study.jobs import models, services;"
        f"[services.send(job) for job in [*models.Job.objects.filter(study={trial.study})] * 2]"
    )
    cluster.hold()
    trial.upload()
    cluster.wait_until_held()

    cluster.site.shell(resend)
    cluster.release()
    trial.check_whole()
    cluster.site.shell(resend)
    trial.upload()

    trial.check_whole()
    assert set(trial.attempts()) == {1}


def test_the_default_set_up_killed_with_jobs_under_way(new_home, tmp_path):
    with Site(new_home(), **SHORT_LEASE) as site:
        trial = Trial(site.serve().add_user("owner"), tmp_path)
        # The worker's first job loads its libraries, which leaves time to catch it running.
        trial.upload()
        wait_until(lambda: any(job["status"] == "running" for job in trial.api.jobs(trial.study)))
        trial.upload()
        children = subprocess.run(["pgrep", "-P", str(site.server.pid)], capture_output=True)

        site.server.kill()
        site.server.wait()
        wait_until(lambda: not _alive(int(children.stdout)))
        site.serve()

        trial.check_whole()


def _alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")
