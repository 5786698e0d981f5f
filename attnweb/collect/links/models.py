import secrets
from urllib.parse import quote

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone

from attnweb.collect.links.placeholders import is_real
from attnweb.study.studies.models import Participant, Study
from attnweb.study.videos.models import Video

SHORTEST_CLIP_S = 5
MOST_PROBES = 20
ID_PLACEHOLDER = "{id}"
CONSENT_DETAILS = {
    "organiser": "an organiser",
    "contact": "a contact",
    "retention": "a retention period",
}


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Sensor(models.TextChoices):
    NONE = "none", "None"
    OFFERED = "offered", "Optional"
    REQUIRED = "required", "Required"


class Protocol(models.Model):
    """How a study's viewings are run, and what its new links collect."""

    STUDY_PATH = "study"

    study = models.OneToOneField(Study, on_delete=models.CASCADE, primary_key=True)
    sensor = models.CharField(
        max_length=16,
        choices=Sensor,
        blank=True,
        help_text="Whether viewers of new links wear a sensor. Empty until it is chosen.",
    )
    strap = models.BooleanField(
        default=True, help_text="Whether a heart-rate strap counts as a sensor on new links."
    )
    probes = models.PositiveSmallIntegerField(
        default=5,
        validators=[MaxValueValidator(MOST_PROBES)],
        help_text="Thought probes for each viewer of a new link, at most.",
    )
    target_viewers = models.PositiveIntegerField(
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(100_000)],
        help_text="How many usable viewers the study aims for. Links stay open beyond it.",
    )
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
        help_text="The viewer marks how demanding each stretch was, and the marks become labels.",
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
    """One version of a study's consent text and its details. It never changes."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="consents")
    version = models.PositiveIntegerField(editable=False)
    text = models.TextField(max_length=50_000)
    organiser = models.CharField(max_length=200, blank=True, help_text="Who runs the study.")
    contact = models.CharField(max_length=200, blank=True, help_text="How viewers reach them.")
    retention = models.CharField(max_length=200, blank=True, help_text="How long data is kept.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["study", "version"], name="one_consent_text")
        ]

    def __str__(self) -> str:
        return f"version {self.version}"

    @property
    def missing(self) -> list[str]:
        """What it lacks, in words that follow "lacks"."""
        return [said for name, said in CONSENT_DETAILS.items() if not is_real(getattr(self, name))]


class Link(models.Model):
    """A personal link if it has a participant; else an open one, which anyone can use."""

    STUDY_PATH = "study"

    class Status(models.TextChoices):
        ACTIVE = "active"
        EXPIRED = "expired"
        REVOKED = "revoked"

    Sensor = Sensor

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="links")
    token = models.CharField(max_length=64, unique=True, default=new_token, editable=False)
    participant = models.ForeignKey(
        Participant, null=True, editable=False, on_delete=models.CASCADE, related_name="links"
    )
    videos = models.ManyToManyField(
        Video,
        related_name="links",
        help_text="Each viewer sees one. Several are assigned at random in balanced numbers.",
    )
    expires_at = models.DateTimeField(
        null=True, blank=True, help_text="Nobody can start after this. Those who have may finish."
    )
    sensor = models.CharField(
        max_length=16,
        choices=Sensor,
        default=Sensor.REQUIRED,
        help_text="Whether viewers wear a sensor. With `none`, no body signal is recorded.",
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
    id_parameter = models.CharField(
        max_length=64,
        blank=True,
        help_text="The parameter of the address that holds a recruiting service's id for the "
        "viewer, such as `PROLIFIC_PID`. Only for open links.",
    )
    completion_url = models.CharField(
        max_length=1000,
        blank=True,
        help_text="The http(s) address that viewers go to when they finish. "
        "`{id}` in it stands for their id.",
    )
    revoked_at = models.DateTimeField(null=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Personal link for {self.participant}" if self.participant else "Open link"

    def get_absolute_url(self) -> str:
        return reverse("live:consent", args=[self.token])

    def completion_address(self, viewer_id: str = "") -> str:
        """Where a viewer who has finished goes. Empty if nowhere, or if it needs a missing id."""
        if ID_PLACEHOLDER in self.completion_url and not viewer_id:
            return ""
        return self.completion_url.replace(ID_PLACEHOLDER, quote(viewer_id, safe=""))

    @property
    def status(self) -> str:
        if self.revoked_at:
            return self.Status.REVOKED
        expired = self.expires_at and self.expires_at <= timezone.now()
        return self.Status.EXPIRED if expired else self.Status.ACTIVE
