from django.conf import settings
from django.db import models

from attnweb.study.studies.models import Role, Study


class Invitation(models.Model):
    """A link that works once. Only a hash of its secret is kept."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=16, choices=Role)
    email = models.EmailField(blank=True, help_text="Left empty, you pass the link on yourself.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    invited_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.CASCADE, editable=False
    )
    expires_at = models.DateTimeField(editable=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.email or 'someone'} as {self.role}"
