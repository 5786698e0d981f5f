from django.db import models

from attnweb.study.studies.models import Study
from attnweb.study.viewings.models import Session


class Exploration(models.Model):
    """The latest ranking or map of a study, and the sessions that it was made from."""

    STUDY_PATH = "study"

    class Kind(models.TextChoices):
        RANKING = "ranking", "Rank the EEG features"
        MAP = "map", "Map the labels"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="explorations")
    kind = models.CharField(max_length=16, choices=Kind)
    sessions = models.ManyToManyField(Session, related_name="explorations")
    found = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "kind"], name="one_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.kind.capitalize()} of {self.study}"
