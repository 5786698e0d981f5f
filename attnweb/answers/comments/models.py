from django.conf import settings
from django.db import models

from attnweb.study.videos.models import Video

LONGEST_TEXT = 2000
# How much is played of a comment on one point in time.
POINT_S = 5


class Comment(models.Model):
    """It holds a time of the video and no moment, since a new analysis may move or drop those."""

    STUDY_PATH = "video__study"

    class State(models.TextChoices):
        TO_FIX = "to_fix", "To fix"
        DONE = "done", "Done"

    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="comments")
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, editable=False, on_delete=models.SET_NULL
    )
    start_s = models.FloatField()
    end_s = models.FloatField(null=True, blank=True, help_text="Null for one point in time.")
    text = models.TextField(max_length=LONGEST_TEXT, blank=True)
    state = models.CharField(
        max_length=16, choices=State, blank=True, help_text="Empty for a plain comment."
    )
    created_at = models.DateTimeField(auto_now_add=True)
    edited_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["start_s", "id"]

    def __str__(self) -> str:
        return self.text or self.get_state_display()

    @property
    def until_s(self) -> float:
        return self.start_s + POINT_S if self.end_s is None else self.end_s
