from django.db import models
from django.urls import reverse

from attnweb.study.jobs.models import Job
from attnweb.study.studies.models import Participant, Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


class Source(models.TextChoices):
    MARKERS = "markers", "Markers in the recordings"
    SEGMENTS = "segments", "Segments"
    CUTS = "cuts", "Scene cuts"
    CAPTIONS = "captions", "Caption cues"
    TABLE = "table", "The uploaded table"
    BETWEEN = "between", "Moments between events, for comparison"


class TableEvent(models.Model):
    """A row of the study's uploaded table. With no video or participant, it holds for all."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="table_events")
    video = models.ForeignKey(Video, null=True, on_delete=models.CASCADE, related_name="+")
    participant = models.ForeignKey(
        Participant, null=True, on_delete=models.CASCADE, related_name="+"
    )
    time_s = models.FloatField()
    duration_s = models.FloatField()
    label = models.CharField(max_length=80)
    group = models.CharField(max_length=80, blank=True)
    clock = models.CharField(max_length=16, help_text="video or recording")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.label} at {self.time_s:g} s"


class EventAnalysis(models.Model):
    """`file` holds the results for `sessions`, and `inputs` stands for all that they came from."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="event_analyses")
    name = models.CharField(max_length=120, blank=True)
    sources = models.JSONField()
    video = models.ForeignKey(
        Video,
        null=True,
        blank=True,
        on_delete=models.CASCADE,
        related_name="event_analyses",
        help_text="Left empty, the sessions of all videos are used.",
    )
    group_by = models.CharField(
        max_length=200,
        blank=True,
        help_text="An attribute of the participants, such as age_group: a factor in the ANOVA.",
    )
    only_group = models.CharField(
        max_length=200, blank=True, help_text="Use only those with this value of that attribute."
    )
    settings = models.JSONField(default=dict)
    job = models.ForeignKey(
        Job, null=True, editable=False, on_delete=models.SET_NULL, related_name="+"
    )
    sessions = models.ManyToManyField(Session, editable=False, related_name="event_analyses")
    inputs = models.CharField(max_length=64, editable=False)
    file = models.FileField(editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    computed_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "event analyses"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("events:analysis", args=[self.study_id, self.pk])

    @property
    def status(self) -> str:
        """waiting, ready or failed."""
        if self.job and self.job.unfinished:
            return "waiting"
        return "ready" if self.file and not self.error else "failed"

    @property
    def error(self) -> str:
        return self.job.error if self.job and self.job.status == Job.Status.FAILED else ""
