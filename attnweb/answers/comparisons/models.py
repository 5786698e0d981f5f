from django.db import models

from attnweb.study.videos.models import Video


class CutAlignment(models.Model):
    """Where a cut's seconds came from. `basis` stands for the files that it was worked out from."""

    STUDY_PATH = "video__study"

    video = models.OneToOneField(Video, on_delete=models.CASCADE, related_name="alignment")
    basis = models.CharField(max_length=64)
    steps = models.JSONField()

    def __str__(self) -> str:
        return f"Alignment of {self.video}"
