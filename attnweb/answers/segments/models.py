from django.db import models

from attnweb.study.videos.models import Video


class SceneCuts(models.Model):
    """Where a video's picture changes. A playable file is never replaced, so these stay true."""

    STUDY_PATH = "video__study"

    video = models.OneToOneField(Video, on_delete=models.CASCADE, related_name="scene_cuts")
    times_s = models.JSONField()
    measured = models.FileField(default="", help_text="Picture and sound, found in the same pass.")

    class Meta:
        verbose_name_plural = "scene cuts"

    def __str__(self) -> str:
        return f"Scene cuts of {self.video}"
