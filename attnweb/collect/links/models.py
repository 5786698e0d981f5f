import secrets

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from attnweb.study.studies.models import Participant, Study
from attnweb.study.videos.models import Video

SHORTEST_CLIP_S = 5
MOST_PROBES = 20


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Protocol(models.Model):
    """How a study's viewings are run."""

    STUDY_PATH = "study"

    study = models.OneToOneField(Study, on_delete=models.CASCADE, primary_key=True)
    calibration_s = models.PositiveSmallIntegerField(
        "length of each calibration clip, in seconds",
        default=45,
        validators=[MinValueValidator(SHORTEST_CLIP_S), MaxValueValidator(600)],
        help_text="Below about 20 s, a viewer's calibration says little.",
    )
    dull_clip = models.ForeignKey(
        Video, null=True, blank=True, on_delete=models.SET_NULL, related_name="+"
    )
    engaging_clip = models.ForeignKey(
        Video,
        null=True,
        blank=True,
        on_delete=models.SET_NULL,
        related_name="+",
        help_text="Choose both clips or neither. They are cut to the same length.",
    )
    replay = models.BooleanField(
        "end with a replay",
        default=False,
        help_text="The participant marks how demanding each part was, and the marks become labels.",
    )

    def __str__(self) -> str:
        return f"The protocol of {self.study}"

    @property
    def own_clips(self) -> dict[str, Video]:
        """By `low` and `high`; empty unless both can be played."""
        low, high = self.dull_clip, self.engaging_clip
        return {"low": low, "high": high} if low and high and low.playable and high.playable else {}

    @property
    def clip_s(self) -> float:
        return min([self.calibration_s, *(c.duration_s or 0 for c in self.own_clips.values())])


class Consent(models.Model):
    """One version of a study's consent text. It never changes."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="consents")
    version = models.PositiveIntegerField(editable=False)
    text = models.TextField(max_length=50_000)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["study", "version"], name="one_consent_text")
        ]

    def __str__(self) -> str:
        return f"version {self.version}"


class Link(models.Model):
    """A personal link if it has a participant; else an open one, which anyone can use."""

    STUDY_PATH = "study"

    class Status(models.TextChoices):
        ACTIVE = "active"
        EXPIRED = "expired"
        REVOKED = "revoked"

    class Sensor(models.TextChoices):
        NONE = "none", "None"
        OFFERED = "offered", "Optional"
        REQUIRED = "required", "Required"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    participant = models.ForeignKey(
        Participant, null=True, editable=False, on_delete=models.CASCADE, related_name="links"
    )
    videos = models.ManyToManyField(
        Video,
        related_name="links",
        help_text="Each participant sees one. Several are assigned at random in balanced numbers.",
    )
    expires_at = models.DateTimeField(
        null=True, blank=True, help_text="Nobody can start after this. Those who have may finish."
    )
    sensor = models.CharField(
        max_length=16,
        choices=Sensor,
        default=Sensor.REQUIRED,
        help_text="Whether participants wear a sensor. With `none`, no body signal is recorded.",
    )
    strap = models.BooleanField(
        default=False,
        help_text="Whether a heart-rate strap counts as a sensor, alone or beside a headset. "
        "Left out, it does if `sensor` is given.",
    )
    probes = models.PositiveSmallIntegerField(
        default=0,
        validators=[MaxValueValidator(MOST_PROBES)],
        help_text="How often the video stops to ask where the viewer's mind was, at most.",
    )
    revoked_at = models.DateTimeField(null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Personal link for {self.participant}" if self.participant else "Open link"

    def get_absolute_url(self) -> str:
        return reverse("live:consent", args=[self.token])

    @property
    def status(self) -> str:
        if self.revoked_at:
            return self.Status.REVOKED
        expired = self.expires_at and self.expires_at <= timezone.now()
        return self.Status.EXPIRED if expired else self.Status.ACTIVE
