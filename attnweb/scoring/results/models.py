from django.db import models

from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Session


class FeatureSet(models.Model):
    """A session's cached features, or the reason why it has none.

    `family` stands for the settings and `inputs` for the signal and its placing. The family
    `lanes` holds the session's heart rate, blinks and so on, which no setting changes.
    """

    session = models.ForeignKey(Session, on_delete=models.CASCADE, related_name="feature_sets")
    family = models.CharField(max_length=64)
    inputs = models.CharField(max_length=64)
    file = models.FileField()
    status = models.CharField(max_length=16, choices=Session.Status)
    reason = models.TextField(blank=True)
    usable_share = models.FloatField(null=True)
    video_start_s = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["session", "family"], name="one_a_family")]

    def __str__(self) -> str:
        return f"Features of {self.session}"


class Result(models.Model):
    """The latest analysis of a study with one set of settings. Other settings' results stay."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="results")
    key = models.CharField(max_length=64)
    method = models.CharField(max_length=80)
    settings = models.JSONField()
    software_version = models.CharField(max_length=40)
    training_sessions = models.ManyToManyField(Session, related_name="trained")
    problems = models.JSONField(default=dict, help_text="By session id, why it got no trace.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["study", "key"], name="one_a_settings")]

    def __str__(self) -> str:
        return f"{self.method}, {self.created_at:%Y-%m-%d %H:%M} UTC"


class Curves(models.Model):
    """All of a video's traces and lanes in one file, so that reading costs the same few queries."""

    STUDY_PATH = "result__study"

    result = models.ForeignKey(Result, on_delete=models.CASCADE, related_name="curves")
    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="curves")
    file = models.FileField()
    sessions = models.ManyToManyField(
        Session, related_name="curves", help_text="Those in its lanes that have no trace."
    )

    class Meta:
        verbose_name_plural = "curves"
        constraints = [models.UniqueConstraint(fields=["result", "video"], name="one_a_video")]

    def __str__(self) -> str:
        return f"Curves of {self.video}"


class Trace(models.Model):
    """Which row of the curves' arrays is whose, and how it was scored."""

    curves = models.ForeignKey(Curves, on_delete=models.CASCADE, related_name="traces")
    session = models.ForeignKey(Session, on_delete=models.CASCADE, related_name="traces")
    row = models.PositiveIntegerField()
    channels = models.JSONField()
    threshold = models.FloatField()
    calibrated = models.BooleanField()
    starter = models.BooleanField()
    calibration_auc = models.FloatField(null=True)
    calibration_check = models.FloatField(null=True)
    weight = models.FloatField(default=1.0)

    class Meta:
        ordering = ["row"]

    def __str__(self) -> str:
        return f"Trace of {self.session}"
