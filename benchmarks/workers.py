"""How many recordings one worker, and then two, turn into curves in a minute.

Run `python -m benchmarks.workers`. It starts its own PostgreSQL and Redis, and simulates signals.
"""

import re
import tempfile
import time
from pathlib import Path

import numpy as np

from analysis.recordings.simulation import simulate_eeg
from attnweb.demo.folder import write_edf
from tests.support import files, servers
from tests.support.site import Site

N_RECORDINGS, VIDEO_S, RATE_HZ = 120, 600, 512
# Workers start on jobs that wait already, so that importing does not compete with them.
ELAPSED = """
from attnweb.study.jobs.models import Job
done = Job.objects.order_by("finished_at")
assert {job.status for job in done} == {"done"}
prepared = list(done.filter(kind="prepare_session").values_list("finished_at", flat=True))
print((prepared[-1] - prepared[9]).total_seconds() / len(prepared[10:]))
print((done.last().finished_at - prepared[-1]).total_seconds())
"""


def write_folder(folder: Path) -> Path:
    planted = np.resize(np.repeat([0.0, 1.0], 40), VIDEO_S)
    files.write_study(folder, N_RECORDINGS, planted=planted)
    engagement = np.concatenate([np.repeat([0.0, 1.0], 20), planted])
    for seed, path in enumerate(folder.glob("*.edf")):
        write_edf(path, simulate_eeg(engagement, rate_hz=RATE_HZ, seed=seed), rate_hz=RATE_HZ)
    return folder


def measure(home: Path, folder: Path, n_workers: int) -> str:
    with (
        servers.Postgres(fsync=True) as postgres,
        servers.Redis() as redis,
        Site(home, DATABASE_URL=postgres.url, REDIS_URL=redis.url) as site,
    ):
        site.run("migrate")
        api = site.serve(command="web").add_user("owner")
        study = re.findall(r"\d+", site.run("import", folder, "--owner", api.name))[0]
        for _ in range(n_workers):
            site.start("worker", "--queues", "analysis", "--processes", 1)
        site.start("sweeper")
        while api.get("results/", study=study)["count"] == 0:
            time.sleep(2)
        api.wait_for_jobs(study)
        each_s, refit_s = map(float, site.shell(ELAPSED).split())
    stored_mb = sum(path.stat().st_size for path in (home / "files").rglob("*")) / 1e6
    return f"| {n_workers} | {60 / each_s:.0f} | {refit_s:.1f} | {stored_mb / N_RECORDINGS:.1f} |"


def main() -> None:
    print("| Workers | Recordings a minute | Then to the curves (s) | Stored a viewer (MB) |")
    print("|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = write_folder(Path(name, "study"))
        for n_workers in (1, 2):
            print(measure(Path(name, f"home{n_workers}"), folder, n_workers), flush=True)


if __name__ == "__main__":
    main()
