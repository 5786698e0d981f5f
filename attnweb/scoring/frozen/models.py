import uuid

from django.db import models
from django.urls import reverse

from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Study
from attnweb.study.viewings.models import Session


class Origin(models.Model):
    """One training on this site. Its id is in the model's file, so every copy leads back here.

    It outlives the copies, to refuse a file that was downloaded before a withdrawal.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    sessions = models.ManyToManyField(Session, related_name="model_origins")
    withdrawn = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.id.hex


class SavedModel(models.Model):
    """A study's own copy of a frozen model.

    `scored_as` lists the names that it has had as `Study.frozen_model`, which results record.
    `replaced` holds the study's settings from before, to go back to.
    """

    STUDY_PATH = "study"

    class Source(models.TextChoices):
        TRAINED = "trained", "Trained on this study"
        UPLOADED = "uploaded", "From a file"
        APPLIED = "applied", "From another study"

    class Status(models.TextChoices):
        RUNNING = "running"
        READY = "ready"
        FAILED = "failed"
        CANCELLED = "cancelled"
        WITHDRAWN = "withdrawn"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="saved_models")
    name = models.CharField(max_length=120, blank=True)
    source = models.CharField(max_length=16, choices=Source, editable=False)
    origin = models.ForeignKey(
        Origin, null=True, editable=False, on_delete=models.PROTECT, related_name="copies"
    )
    job = models.ForeignKey(
        Job, null=True, editable=False, on_delete=models.SET_NULL, related_name="+"
    )
    file = models.FileField(editable=False)
    about = models.JSONField(default=dict, editable=False)
    simulated = models.BooleanField(default=False, editable=False)
    scored_as = models.JSONField(default=list, editable=False)
    replaced = models.JSONField(default=dict, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("frozen:list", args=[self.study_id])

    @property
    def status(self) -> str:
        if self.file:
            return self.Status.READY
        if self.origin_id:
            return self.Status.WITHDRAWN
        if self.job and self.job.unfinished:
            return self.Status.RUNNING
        return self.Status.FAILED if self.error else self.Status.CANCELLED

    @property
    def error(self) -> str:
        return self.job.error if self.job and self.job.status == Job.Status.FAILED else ""

    @property
    def in_use(self) -> bool:
        return self.study.frozen_model.name in self.scored_as
