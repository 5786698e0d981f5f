"""30 participants stream for a minute while 20 readers browse, all on loopback.

Run `python -m benchmarks.load`, with `--default` for the set-up without servers. It starts its own
PostgreSQL and Redis, uses simulated signals, and exits with status 1 if a target is missed.
"""

import base64
import random
import re
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import requests

from analysis.recordings.browser.simulated import thinkgear_bytes
from analysis.recordings.simulation import simulate_eeg
from tests.support import files, servers
from tests.support.site import Api, Site

N_PARTICIPANTS, N_READERS, STREAM_S = 30, 20, 60
N_VIEWERS, VIDEO_S = 30, 400
READING_S = (2, 4)
MAX_P95_MS = 500
RATE_HZ, PACKETS_A_SECOND = 512, 16
COUNT_STORED = """
from analysis.recordings.store import load_recording
from attnweb.base.core.files import read_bytes
from attnweb.study.viewings.models import Recording
stored = Recording.objects.filter(visit__isnull=False)
print(sum(load_recording(read_bytes(each.signal)).channels[0].n_received for each in stored))
"""

timings_ms: dict[str, list[float]] = defaultdict(list)


def timed(kind: str, session: requests.Session, method: str, url: str, **options: Any) -> None:
    started = time.perf_counter()
    session.request(method, url, timeout=60, **options).raise_for_status()
    timings_ms[kind].append(1000 * (time.perf_counter() - started))


def join(link: str) -> str:
    form = dict(re.findall(r'name="(\w+)" value="([^"]*)"', requests.get(link, timeout=60).text))
    return requests.post(link, form | {"agree": "on"}, timeout=60).url


def chunks(seed: int) -> list[dict[str, Any]]:
    packets = thinkgear_bytes(simulate_eeg(np.full(STREAM_S, 0.5), rate_hz=RATE_HZ, seed=seed))
    size, step_ms = len(packets) // (STREAM_S * PACKETS_A_SECOND), 1000 / PACKETS_A_SECOND
    arrivals = [
        [(n + 1) * step_ms, 0, base64.b64encode(packets[n * size : (n + 1) * size]).decode()]
        for n in range(STREAM_S * PACKETS_A_SECOND)
    ]
    started_ms = round(1000 * time.time())
    return [
        {
            "version": 1,
            "device": "mindwave",
            "started_ms": started_ms,
            "packets": arrivals[second * PACKETS_A_SECOND : (second + 1) * PACKETS_A_SECOND],
            "events": [[1000 * second, "tick" if second else "play", second]],
            "state": {"stage": "video", "video_s": second},
        }
        for second in range(STREAM_S)
    ]


def stream(viewing: str, sent: list[dict[str, Any]], start: float) -> None:
    with requests.Session() as session:
        for number, chunk in enumerate(sent):
            time.sleep(max(0, start + number - time.monotonic()))
            url = f"{viewing}chunks/benchmark/{number}/"
            timed("A second of signal", session, "PUT", url, json=chunk)
        timed("Finishing", session, "POST", f"{viewing}finish/")


def browse(url: str, cookies: Any, video: int, start: float, seed: int) -> None:
    rng, api = random.Random(seed), f"{url}/api/v1/videos/{video}"
    with requests.Session() as session:
        session.cookies.update(cookies)
        while time.sleep(rng.uniform(*READING_S)) or time.monotonic() < start + STREAM_S:
            timed("The video's page", session, "GET", f"{url}/videos/{video}/")
            timed("Its curve", session, "GET", f"{api}/ensemble/?smooth_s=3")
            piece = {"Range": "bytes=0-262143"}
            timed("256 kB of video", session, "GET", f"{api}/media/", headers=piece)


def start_site(stack: ExitStack, home: Path) -> Site:
    if "--default" in sys.argv:
        return stack.enter_context(Site(home)).serve()
    postgres = stack.enter_context(servers.Postgres(fsync=True))
    redis = stack.enter_context(servers.Redis())
    site = stack.enter_context(Site(home, DATABASE_URL=postgres.url, REDIS_URL=redis.url))
    site.run("migrate")
    site.start("worker", "--processes", 1)
    site.start("sweeper")
    return site.serve(command="web")


def run(site: Site, api: Api, folder: Path) -> None:
    planted = np.resize(np.repeat([0.0, 1.0], 40), VIDEO_S)
    files.write_study(folder, N_VIEWERS, with_video=True, planted=planted)
    study, video = api.import_study(files.zipped(folder))
    link = api.post("links/", study=study, videos=[video])["url"]
    viewings = [(join(link), chunks(number)) for number in range(N_PARTICIPANTS)]
    reader = site.signed_in(api.name)
    reader.get(f"{site.url}/videos/{video}/").raise_for_status()
    start = time.monotonic() + 1
    with ThreadPoolExecutor(N_PARTICIPANTS + N_READERS) as pool:
        work = [
            pool.submit(stream, *viewing, start + number / N_PARTICIPANTS)
            for number, viewing in enumerate(viewings)
        ]
        work += [
            pool.submit(browse, site.url, reader.cookies, video, start, seed)
            for seed in range(N_READERS)
        ]
        for each in work:
            each.result()
    api.wait_for_jobs(study)


def main() -> int:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        site = start_site(stack, folder / "home")
        run(site, site.add_user("reader"), folder / "study")
        stored, sent = int(site.shell(COUNT_STORED)), N_PARTICIPANTS * STREAM_S * RATE_HZ
    print("| Request | Count | Median (ms) | 95th percentile (ms) |\n|---|--:|--:|--:|")
    everything = [time_ms for times in timings_ms.values() for time_ms in times]
    for kind, times in (timings_ms | {"All": everything}).items():
        print(
            f"| {kind} | {len(times)} | {np.median(times):.0f} | {np.percentile(times, 95):.0f} |"
        )
    print(f"\n{stored:,} of {sent:,} samples were stored.")
    slowest_ms = max(np.percentile(times, 95) for times in timings_ms.values())
    return int(stored != sent or slowest_ms > MAX_P95_MS)


if __name__ == "__main__":
    sys.exit(main())
