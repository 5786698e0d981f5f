from django.db import models

from attnweb.study.studies.models import Study


class Entry(models.Model):
    """It outlives its study and its user, and names a participant's rows by id alone."""

    STUDY_PATH = "study"

    class Action(models.TextChoices):
        EXPORT = "export"
        DELETION = "deletion"
        ROLE = "role", "Role change"

    study = models.ForeignKey(
        Study, on_delete=models.DO_NOTHING, db_constraint=False, related_name="audit_entries"
    )
    user = models.CharField(max_length=150, blank=True, help_text="Empty for a public link.")
    action = models.CharField(max_length=16, choices=Action)
    detail = models.CharField(max_length=400)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "entries"

    def __str__(self) -> str:
        return f"{self.get_action_display()}: {self.detail}"
