import uuid

from django.conf import settings
from django.db import models

from attnweb.study.studies.models import Study


class Upload(models.Model):
    """A file on its way in. It is removed once a video, session or import has taken it."""

    STUDY_PATH = "study"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="uploads")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, on_delete=models.CASCADE)
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField(help_text="The whole file's size in bytes.")
    received = models.PositiveBigIntegerField(
        default=0, editable=False, help_text="Bytes stored so far: the next part's offset."
    )
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name


class Part(models.Model):
    upload = models.ForeignKey(Upload, on_delete=models.CASCADE, related_name="parts")
    offset = models.PositiveBigIntegerField()
    file = models.FileField()

    class Meta:
        ordering = ["offset"]

    def __str__(self) -> str:
        return f"{self.upload} from byte {self.offset}"
