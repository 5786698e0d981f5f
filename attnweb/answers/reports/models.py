import secrets

from django.conf import settings
from django.db import models
from django.urls import reverse

from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video


def new_token() -> str:
    return secrets.token_urlsafe(24)


class SharedReport(models.Model):
    """A link to a report that needs no account. It holds no results, so it is never out of date."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="shared_reports")
    video = models.ForeignKey(
        Video,
        null=True,
        blank=True,
        on_delete=models.CASCADE,
        related_name="shared_reports",
        help_text="Left empty, the report covers every video of the study.",
    )
    note = models.CharField(max_length=200, blank=True, help_text="Who the link is for.")
    shows_comments = models.BooleanField(
        default=False, help_text="Shows the team's comments, without their authors' names."
    )
    plays_moments = models.BooleanField(
        default=False, help_text="Plays a clip of each listed moment, and no other part."
    )
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, editable=False, on_delete=models.SET_NULL
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Shared report of {self.video or self.study}"

    def get_absolute_url(self) -> str:
        return reverse("reports:shared", args=[self.token])

    @property
    def videos(self) -> "models.QuerySet[Video]":
        videos = self.study.videos.all()
        return videos.filter(pk=self.video_id) if self.video_id else videos


class Clip(models.Model):
    """A small copy of one moment of a video, so that a shared link never serves the video."""

    STUDY_PATH = "video__study"

    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="clips")
    start_s = models.PositiveIntegerField()
    end_s = models.PositiveIntegerField()
    file = models.FileField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["video", "start_s", "end_s"], name="one_clip_a_stretch")
        ]

    def __str__(self) -> str:
        return f"{self.video} from {self.start_s} to {self.end_s} s"
