"""How fast the site serves a 60-minute video's results, and in how many queries.

Run `python -m benchmarks.serving`. It uses a throwaway SQLite database and simulated traces, and
exits with status 1 if a target is missed.
"""

import os
import statistics
import sys
import tempfile
import time
from typing import Any

import numpy as np

DURATION_S = 3600
AUDIENCES = (20, 500)
MAX_MS = 300
N_RUNS = 7
ROUTES = {
    "The video's page": "/videos/{}/",
    "Ensemble": "/api/v1/videos/{}/ensemble/",
    "Ensemble, smoothed": "/api/v1/videos/{}/ensemble/?smooth_s=15",
    "Ensemble as CSV": "/api/v1/videos/{}/ensemble/?format=csv",
    "Ensemble of a group": "/api/v1/videos/{}/ensemble/?group=team=a",
    "Moments and trust": "/api/v1/videos/{}/moments/",
    "Segments": "/api/v1/videos/{}/segment-results/",
    "Heat map": "/api/v1/videos/{}/heat-map/",
}
FOR_RESEARCHERS = {"Heat map"}


def make_video(n_viewers: int, users: dict[str, Any]) -> int:
    from analysis.recordings.simulation import simulate_scores
    from attnweb.study.studies.models import Study
    from attnweb.study.videos.services import add_video
    from tests.support.audiences import plant

    study = Study.objects.create(name=f"{n_viewers} viewers", simulated=True)
    for role, user in users.items():
        study.memberships.create(user=user, role=role)
    video = add_video(study=study, name="An hour", duration_s=DURATION_S)
    for start_s in range(0, DURATION_S, 180):
        video.segments.create(start_s=start_s, end_s=start_s + 180, name=f"Part at {start_s}")
    scores = simulate_scores(0.5 + 0.1 * np.sin(np.arange(DURATION_S) / 40), n_viewers, seed=0)
    scores[np.random.default_rng(0).random(scores.shape) < 0.05] = np.nan
    plant(video, scores, team="ab" * n_viewers, age=[str(20 + n % 40) for n in range(n_viewers)])
    return video.pk


def measure(client: Any, url: str) -> tuple[float, float, int]:
    """One request's milliseconds on the clock and of CPU, and its queries."""
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    with CaptureQueriesContext(connection) as queries:
        started, cpu_started = time.perf_counter(), time.process_time()
        response = client.get(url, headers={"Host": "localhost"})
        cpu_s, wall_s = time.process_time() - cpu_started, time.perf_counter() - started
    if response.status_code != 200:
        raise RuntimeError(f"{url} answered {response.status_code}.")
    return 1000 * wall_s, 1000 * cpu_s, len(queries)


def report(client: Any, role: str, name: str, few: int, many: int) -> bool:
    first_ms, _, _ = measure(client, ROUTES[name].format(many))
    runs = [measure(client, ROUTES[name].format(many)) for _ in range(N_RUNS)]
    wall_ms, cpu_ms, n_queries = (statistics.median(column) for column in zip(*runs, strict=True))
    _, (_, _, n_for_few) = (measure(client, ROUTES[name].format(few)) for _ in range(2))
    times = f"{wall_ms:.0f} | {cpu_ms:.0f} | {first_ms:.0f}"
    print(f"| {name} | {role} | {times} | {n_for_few} and {n_queries} |")
    return wall_ms < MAX_MS and n_queries == n_for_few


def run() -> bool:
    from django.test import Client

    from attnweb.base.accounts.models import User

    users = {role: User.objects.create(username=role) for role in ("researcher", "designer")}
    few, many = (make_video(n_viewers, users) for n_viewers in AUDIENCES)
    met = True
    queries = f"Queries with {AUDIENCES[0]} and {AUDIENCES[1]} viewers"
    print(f"| Request | Role | Median, ms | CPU, ms | First, ms | {queries} |\n{'|---' * 6}|")
    for role, user in users.items():
        client = Client()
        client.force_login(user)
        for name in ROUTES:
            if role == "researcher" or name not in FOR_RESEARCHERS:
                met &= report(client, role, name, few, many)
    return met


def main() -> int:
    from attnweb.cli.site import start_django

    for name in [n for n in os.environ if n.startswith(("ATTNWEB_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]  # Or this would write to a real installation.
    with tempfile.TemporaryDirectory(prefix="attnweb-") as home:
        os.environ["ATTNWEB_HOME"] = home
        start_django()
        return 0 if run() else 1


if __name__ == "__main__":
    sys.exit(main())
