from django.db import models

from attnweb.scoring.results.models import Result


class LiveModel(models.Model):
    """A model of all the study's sessions, for viewers who are watching now."""

    STUDY_PATH = "result__study"

    result = models.OneToOneField(Result, on_delete=models.CASCADE, related_name="live_model")
    file = models.FileField()

    def __str__(self) -> str:
        return f"Live model of {self.result}"
