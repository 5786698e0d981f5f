"""The Celery app. Its one task carries a job's id and nothing else."""

import os

from celery import Celery
from celery.signals import worker_init

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "attnweb.settings")

app = Celery("attnweb", include=["attnweb.study.jobs.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    task_ignore_result=True,
    # A worker busy with a long job must not sit on jobs that another could run.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # A request must not wait for a broker that is down: the sweeper sends the job later.
    task_publish_retry=False,
)


@worker_init.connect
def poll_often(**_: object) -> None:
    """Kombu's wait of a second would hold the serverless broker to three jobs in that time.

    It is set on the class, since this transport passes its options on to SQLAlchemy.
    """
    if app.conf.broker_url.startswith("sqla+"):
        from kombu.transport.sqlalchemy import Transport

        Transport.polling_interval = 0.2
