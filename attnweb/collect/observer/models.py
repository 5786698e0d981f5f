from django.conf import settings
from django.db import models

from attnweb.collect.live.models import Visit
from attnweb.study.viewings.models import Session


class Note(models.Model):
    """What an observer saw during a viewing."""

    STUDY_PATH = "visit__video__study"

    class Kind(models.TextChoices):
        NOTE = "note", "Note"
        ON_TASK = "on_task", "On task"
        OFF_TASK = "off_task", "Off task"

    visit = models.ForeignKey(Visit, on_delete=models.CASCADE, related_name="notes")
    # Set once the viewing has a session, so that deleting the session deletes its notes.
    session = models.ForeignKey(
        Session, null=True, editable=False, on_delete=models.CASCADE, related_name="notes"
    )
    author = models.ForeignKey(
        settings.AUTH_USER_MODEL, null=True, editable=False, on_delete=models.SET_NULL
    )
    kind = models.CharField(max_length=16, choices=Kind, default=Kind.NOTE)
    text = models.CharField(max_length=1000, blank=True)
    at = models.DateTimeField(editable=False)
    video_s = models.FloatField(
        null=True,
        editable=False,
        help_text="Where the video stood; null outside it. An estimate until the viewing ends.",
    )

    class Meta:
        ordering = ["at", "id"]

    def __str__(self) -> str:
        mark = "" if self.kind == self.Kind.NOTE else self.get_kind_display()
        return ": ".join(filter(None, (mark, self.text)))
