from typing import Any

from django.db import models
from django.urls import reverse

from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings
from attnweb.study.viewings.models import Session


class Kind(models.TextChoices):
    EVALUATION = "evaluation", "Evaluation"
    SWEEP = "sweep", "Sweep"
    THRESHOLDS = "thresholds", "Spike thresholds"
    WAVELETS = "wavelets", "Wavelet grid"


MEASURING = (Kind.EVALUATION, Kind.SWEEP)
SELECTING = (Kind.THRESHOLDS, Kind.WAVELETS)


class Run(models.Model):
    """One question put to a study. Only a withdrawal changes its `report` once it is there.

    `sessions` are all that its jobs may have read, and `inputs` stands for their state then.
    """

    STUDY_PATH = "study"

    class Status(models.TextChoices):
        RUNNING = "running"
        READY = "ready"
        FAILED = "failed"
        CANCELLED = "cancelled"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="bench_runs")
    kind = models.CharField(max_length=16, choices=Kind)
    method_settings = models.JSONField()
    channels = models.JSONField()
    options = models.JSONField(default=dict)
    report = models.JSONField(null=True)
    sessions = models.ManyToManyField(Session, related_name="bench_runs")
    inputs = models.CharField(max_length=64)
    software_version = models.CharField(max_length=40)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("bench:run", args=[self.study_id, self.pk])

    @property
    def settings(self) -> Settings:
        return Settings(self.method_settings, self.channels)

    @property
    def jobs(self) -> list[Job]:
        """Prefetch `units__job` to make this, and the three below, cost no query."""
        return [unit.job for unit in self.units.all() if unit.job]

    @property
    def status(self) -> str:
        if self.report:
            return self.Status.READY
        if any(job.unfinished for job in self.jobs):
            return self.Status.RUNNING
        return self.Status.FAILED if self.error else self.Status.CANCELLED

    @property
    def progress(self) -> float:
        if self.report:
            return 1.0
        shares = [job.progress for job in self.jobs if not job.can_retry]
        return sum(shares) / len(self.units.all())

    @property
    def error(self) -> str:
        failed = (job.error for job in self.jobs if job.status == Job.Status.FAILED)
        return "" if self.report else next(failed, "")

    @property
    def figures(self) -> dict[str, Any] | None:
        """The held-out figures to quote, which for a sweep are those of nested validation."""
        if not self.report or self.kind not in MEASURING:
            return None
        return self.report["nested"] if self.kind == Kind.SWEEP else self.report


class Unit(models.Model):
    """One job's share of a run: a sweep has one for each setting, and other runs have one.

    `outcome` waits here until the last unit ends and joins them all into the report.
    """

    STUDY_PATH = "run__study"

    run = models.ForeignKey(Run, on_delete=models.CASCADE, related_name="units")
    changes = models.JSONField(default=dict)
    job = models.ForeignKey(Job, null=True, on_delete=models.SET_NULL, related_name="+")
    outcome = models.JSONField(null=True)
    inputs = models.CharField(max_length=64)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Part of {self.run}"
