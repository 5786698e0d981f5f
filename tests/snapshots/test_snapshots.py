"""What earlier releases stored still opens, and their API clients still work."""

import copy
import gzip
import json
import zipfile
from pathlib import Path

import pytest
import requests

import analysis
from analysis.methods.presets import FIRST_DEFAULT, PRESETS
from tests.snapshots.make import owners_client
from tests.support.contract import breaking_changes
from tests.support.site import Site
from tests.support.viewers import auc_of, signal_uv

SNAPSHOTS = sorted(Path(__file__).parent.glob("format-*"))
QUEUE_AGAIN = """
from django.db import transaction
from attnweb.study.jobs import models, services
jobs = models.Job.objects.filter(pk__in={ids})
with transaction.atomic():
    jobs.update(status="queued", attempts=0)
    for job in jobs:
        same = dict(study=job.study, title=job.title, session=job.session, **job.params)
        print(services.enqueue(job.kind, **same) == job)
"""


@pytest.fixture(scope="module", params=SNAPSHOTS, ids=lambda path: path.name)
def restored(request, tmp_path_factory):
    with Site(tmp_path_factory.mktemp("home")) as site:
        site.run("restore", request.param / "backup.zip")
        yield request.param, owners_client(site.serve(command="web"))


@pytest.fixture(scope="module")
def worker(restored):
    restored[1].site.start("worker", "--threads", 1)


def schema_of(snapshot):
    return json.loads(gzip.decompress((snapshot / "schema.json.gz").read_bytes()))


def test_its_curves_and_files_are_as_they_were(restored):
    snapshot, api = restored

    served = api.get("videos/1/traces/", format="csv")

    assert served.splitlines() == (snapshot / "traces.csv").read_text().splitlines()
    with zipfile.ZipFile(snapshot / "backup.zip") as backup:
        for name in json.loads(backup.read("manifest.json"))["files"]:
            assert (api.site.home / "files" / name).read_bytes() == backup.read(f"files/{name}")


def test_every_row_that_it_lists_opens(restored):
    snapshot, api = restored
    routes = [path.removeprefix("/api/v1/") for path in schema_of(snapshot)["paths"]]
    lists = [route for route in routes if f"{route}{{id}}/" in routes and route != "uploads/"]

    for route in lists:
        rows = api.get(route)["results"]
        assert rows, route
        for row in rows:
            assert api.get(f"{route}{row['id']}/")["id"] == row["id"]
    assert len(lists) > 15


def test_its_frozen_model_loads_and_scores(restored):
    _, api = restored
    (saved,) = api.get("frozen-models/")["results"]

    file = api.request("GET", f"frozen-models/{saved['id']}/file/").content
    model = analysis.FrozenModel.from_bytes(file)
    trace = analysis.score(signal_uv(9, 512), 512, low=(0, 20), high=(20, 40), method=model)

    assert model.describe() == saved["about"]
    assert auc_of(trace.score) > 0.6


def test_the_presets_of_the_first_format_are_written_as_they_were():
    with zipfile.ZipFile(SNAPSHOTS[0] / "backup.zip") as backup:
        results = map(json.loads, backup.read("tables/results_result.jsonl").splitlines())
    stored = {row["method"]: row["settings"]["method_settings"] for row in results}

    assert stored["default"] == FIRST_DEFAULT.to_dict()
    assert stored["task-demand"] == PRESETS["task-demand"].to_dict()


def test_its_jobs_still_run_and_a_request_for_the_same_work_joins_them(restored, worker):
    snapshot, api = restored
    with zipfile.ZipFile(snapshot / "backup.zip") as backup:
        stored = map(json.loads, backup.read("tables/jobs_job.jsonl").splitlines())
    ids = list({job["key"]: job["id"] for job in stored if job["status"] == "done"}.values())

    joined = api.site.shell(QUEUE_AGAIN.format(ids=ids))
    api.wait_for_jobs(1)

    jobs = [job for job in api.jobs(1) if job["id"] in ids]
    assert joined.split() == ["True"] * len(ids)
    assert {(job["status"], job["attempts"]) for job in jobs} == {("done", 1)}
    assert len({job["kind"] for job in jobs}) > 10


def test_its_signals_can_be_scored_again(restored, worker):
    _, api = restored
    viewers = len(api.get("videos/1/traces/")["traces"])

    assert api.request("PATCH", "studies/1/", json={"method": "dwt"}).ok
    api.wait_for_jobs(1)

    scored = api.get("videos/1/traces/")
    assert (scored["method"], len(scored["traces"])) == ("dwt", viewers)


def test_its_api_clients_still_work(restored):
    snapshot, api = restored

    today = requests.get(f"{api.site.url}/api/schema/?format=json", timeout=60).json()

    assert list(breaking_changes(schema_of(snapshot), today)) == []


@pytest.mark.parametrize(
    ("change", "found"),
    [
        (lambda paths, _: paths.pop("/api/v1/jobs/"), "GET /api/v1/jobs/ is gone"),
        (lambda paths, _: paths["/api/v1/jobs/"]["get"]["parameters"].clear(), "lost study"),
        (lambda _, kinds: kinds["Ensemble"]["properties"].pop("lower"), "lost lower"),
        (lambda _, kinds: kinds["Job"]["properties"]["id"].update(type="string"), "another type"),
        (lambda _, kinds: kinds["Job"]["properties"]["id"].update(nullable=True), "may be null"),
        (lambda _, kinds: kinds["StudyRequest"]["required"].append("channels"), "have channels"),
        (lambda _, kinds: kinds["StudyRequest"]["properties"]["name"].update(maxLength=9), "fewer"),
    ],
)
def test_a_breaking_change_is_noticed(change, found):
    old = schema_of(SNAPSHOTS[0])
    new = copy.deepcopy(old)

    change(new["paths"], new["components"]["schemas"])

    assert found in "\n".join(breaking_changes(old, new))
