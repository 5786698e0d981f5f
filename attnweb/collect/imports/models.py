from django.db import models

from attnweb.study.studies.models import Study


class Import(models.Model):
    """A study folder that was, or is being, loaded. `archive` is kept only if something failed."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="imports")
    name = models.CharField(max_length=255, editable=False)
    archive = models.FileField(editable=False)
    finished = models.BooleanField(default=False, editable=False)
    problems = models.JSONField(default=list, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
