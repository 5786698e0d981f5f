from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.fields.files import FieldFile
from django.urls import reverse

from analysis.audience.timecode import timeline_rate_hz
from analysis.errors import InputError
from analysis.recordings import timeline
from analysis.recordings.retention import Retention, read_retention
from attnweb.base.core.files import read_bytes
from attnweb.study.studies.models import Study

LONGEST_S = 12 * 3600


class Video(models.Model):
    STUDY_PATH = "study"

    class Status(models.TextChoices):
        NO_FILE = "no_file", "no file"
        PROCESSING = "processing", "being prepared"
        READY = "ready", "ready"
        FAILED = "failed", "cannot be played"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="videos")
    name = models.CharField(max_length=200)
    duration_s = models.FloatField(
        null=True, blank=True, validators=[MinValueValidator(1), MaxValueValidator(LONGEST_S)]
    )
    frame_rate_hz = models.FloatField(null=True, editable=False)
    original = models.FileField(editable=False)
    original_name = models.CharField(max_length=255, editable=False)
    sha256 = models.CharField(max_length=64, editable=False)
    converted = models.FileField(editable=False)
    content_type = models.CharField(max_length=40, editable=False)
    status = models.CharField(max_length=16, choices=Status, default=Status.NO_FILE, editable=False)
    error = models.TextField(editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    previous_cut = models.ForeignKey(
        "self",
        null=True,
        blank=True,
        on_delete=models.SET_NULL,
        related_name="next_cuts",
        help_text="The video of the same study of which this is a new cut.",
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study", "name"], name="one_video_a_name")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("results:video", args=[self.pk])

    @property
    def holds_research(self) -> bool:
        """Whether deleting it would delete what only researchers may."""
        return self.sessions.exists() or self.submissions.exists() or self.questionnaires.exists()

    @property
    def playable(self) -> FieldFile | None:
        return (self.converted or self.original) if self.status == self.Status.READY else None

    @property
    def timeline_rate_hz(self) -> float:
        """For an editor. A video that was stored long ago has only its average rate."""
        return timeline_rate_hz(self.frame_rate_hz)

    def known_duration_s(self) -> float:
        if self.duration_s is None:
            raise InputError(
                f"The length of {self} is not known yet. Wait until its file has been checked, "
                "or give the length under Edit."
            )
        return self.duration_s


class Segment(models.Model):
    """Labels `low` and `high` train attentiveness; any others make classes."""

    STUDY_PATH = "video__study"

    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="segments")
    start_s = models.FloatField()
    end_s = models.FloatField()
    name = models.CharField(max_length=200, blank=True)
    label = models.CharField(max_length=80, blank=True)

    class Meta:
        ordering = ["start_s", "id"]

    def __str__(self) -> str:
        return self.name or self.label

    @property
    def span(self) -> timeline.Segment:
        return timeline.Segment(self.start_s, self.end_s, self.name, self.label)


class RetentionFile(models.Model):
    """An audience-retention table or zip, as it was uploaded."""

    STUDY_PATH = "video__study"

    video = models.OneToOneField(Video, on_delete=models.CASCADE, related_name="retention")
    name = models.CharField(max_length=255)
    file = models.FileField()

    def __str__(self) -> str:
        return self.name

    def read(self) -> Retention:
        return read_retention(read_bytes(self.file), self.name, self.video.known_duration_s())

    @property
    def problem(self) -> str:
        """Why it cannot be read, as can happen once the video's length is changed."""
        try:
            self.read()
        except InputError as error:
            return str(error)
        return ""
