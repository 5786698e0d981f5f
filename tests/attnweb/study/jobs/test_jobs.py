from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from analysis.errors import InputError
from attnweb.celery import app
from attnweb.study.jobs import kinds, runner, services, sweeper
from attnweb.study.jobs.lease import LeaseLostError
from attnweb.study.jobs.models import Job


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(app, "send_task", lambda name, args, **_: ids.append(args[0]))
    return ids


@pytest.fixture
def queue(study, monkeypatch):
    def queue(handler, name="trial", waits_for=(), **params):
        monkeypatch.setitem(kinds.all_kinds(), name, kinds.Kind(handler, "analysis", waits_for, 0))
        return services.enqueue(name, study=study, title="A trial", **params)

    return queue


def fresh(job):
    return Job.objects.get(pk=job.pk)


def raising(error):
    def handler(lease):
        raise error

    return handler


def expire(job):
    Job.objects.filter(pk=job.pk).update(lease_until=timezone.now() - timedelta(seconds=1))


def make_due(job):
    Job.objects.filter(pk=job.pk).update(not_before=timezone.now())


def test_a_worker_is_woken_only_after_the_commit(queue, sent):
    with transaction.atomic():
        job = queue(print)
        assert sent == []

    assert sent == [job.pk]


def test_a_message_delivered_twice_runs_the_job_once(queue):
    runs = []
    job = queue(runs.append)

    assert [runner.run(job.pk), runner.run(job.pk)] == [True, False]
    assert (len(runs), fresh(job).status, fresh(job).progress) == (1, "done", 1)


def test_the_same_work_waits_once_and_never_beside_itself(queue):
    first = queue(print, video=1)
    assert queue(print, video=1) == first != queue(print, video=2)
    assert runner.claim(first.pk)

    again = queue(print, video=1)

    assert again != first
    assert runner.claim(again.pk) is None


def test_a_job_waits_for_those_that_it_follows_and_is_then_woken(queue, sent):
    before = queue(print, name="before")
    after = queue(print, name="after", waits_for=("before",))
    assert not runner.run(after.pk)
    sent.clear()

    runner.run(before.pk)

    assert sent == [after.pk]
    assert runner.run(after.pk)


def test_bad_input_fails_at_once_with_its_message(queue):
    job = queue(raising(InputError("p1.edf is cut short.")))

    runner.run(job.pk)

    assert (fresh(job).status, fresh(job).error) == ("failed", "p1.edf is cut short.")


def test_a_job_that_breaks_is_tried_three_times(queue):
    job = queue(raising(OSError("secret path")))

    while fresh(job).unfinished:
        make_due(job)
        runner.run(job.pk)

    assert (fresh(job).status, fresh(job).attempts) == ("failed", 3)
    assert "secret" not in fresh(job).error


def test_the_sweeper_hands_on_an_abandoned_job_and_its_old_worker_cannot_save(queue):
    job = queue(print)
    old = runner.claim(job.pk)
    sweeper.sweep()
    assert fresh(job).status == "running"

    expire(job)
    sweeper.sweep()
    make_due(job)

    assert runner.claim(job.pk)
    with pytest.raises(LeaseLostError), old.saving():
        pass


def test_a_job_outlives_a_broker_that_is_down(queue, sent, monkeypatch):
    with monkeypatch.context() as down:
        down.setattr(app, "send_task", lambda *_, **__: raising(ConnectionError())(None))
        job = queue(print)

    sweeper.sweep()
    sweeper.sweep()

    assert sent == [job.pk]


def test_cancelling_stops_a_running_job_at_its_next_report(queue, owner):
    reached = []

    def handler(lease):
        owner.api.post(f"/api/v1/jobs/{lease.job.pk}/cancel/")
        lease.report(0.5)
        reached.append("the end")

    job = queue(handler)
    runner.run(job.pk)

    assert (reached, fresh(job).status) == ([], "cancelled")


def test_a_user_sees_a_failed_job_and_tries_it_again(queue, study, owner):
    job = queue(raising(InputError("The disk was full.")))
    runner.run(job.pk)
    assert "The disk was full." in owner.web.get(f"/studies/{study.pk}/jobs/").text

    owner.web.post(f"/jobs/{job.pk}/retry/")

    assert (fresh(job).status, fresh(job).attempts) == ("queued", 0)
    assert owner.api.post(f"/api/v1/jobs/{job.pk}/retry/").status_code == 400


def test_health_reports_the_oldest_waiting_job(queue, client):
    assert client.get("/healthz").json()["oldest_waiting_job_s"] is None
    queue(print)
    Job.objects.update(queued_at=timezone.now() - timedelta(hours=1))

    report = client.get("/healthz").json()

    assert (report["database"], report["broker"]) == ("ok", "ok")
    assert report["oldest_waiting_job_s"] >= 3600
