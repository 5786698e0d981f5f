from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from analysis.recordings.browser.chunk import NO_DEVICE, STRAP
from attnweb.collect.links.models import Consent, Link, new_token
from attnweb.study.studies.models import Participant
from attnweb.study.videos.models import Video
from attnweb.study.viewings.models import Recording, Session

STREAMING = timedelta(seconds=6)
LONGEST_ID = 128
# The start of a rehearsal's token. Those of stored visits are hexadecimal.
REHEARSAL = "rehearsal-"
WORN = {"": "", NO_DEVICE: "none", STRAP: "heart-rate strap"}


class Visit(models.Model):
    """One person's way through a link, from consent to receipt. It leads to a session."""

    STUDY_PATH = "video__study"

    class Step(models.TextChoices):
        BEFORE = "before", "questions before"
        VIEWING = "viewing", "viewing"
        AFTER = "after", "questions after"
        REPLAY = "replay", "replay"
        DONE = "done", "finished"

    link = models.ForeignKey(Link, on_delete=models.CASCADE, related_name="visits")
    participant = models.ForeignKey(Participant, on_delete=models.CASCADE, related_name="visits")
    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="visits")
    consent = models.ForeignKey(Consent, on_delete=models.CASCADE, related_name="visits")
    consented_at = models.DateTimeField(auto_now_add=True)
    collects = models.JSONField(
        default=list, help_text="What they were told that the link collects, as sentences."
    )
    probes_s = models.JSONField(default=list, help_text="The video times of their thought probes.")
    recruiter_id = models.CharField(
        max_length=LONGEST_ID, blank=True, help_text="Their id at a recruiting service, if any."
    )
    token = models.CharField(max_length=64, unique=True)
    withdrawal_token = models.CharField(max_length=64, unique=True, default=new_token)
    dull_first = models.BooleanField(help_text="The order of the calibration clips.")
    step = models.CharField(max_length=16, choices=Step, default=Step.BEFORE)
    device = models.CharField(max_length=16, blank=True)
    state = models.JSONField(default=dict, help_text="Where the page last said that it was.")
    heard_at = models.DateTimeField(null=True, help_text="When the last chunk came.")
    received_bytes = models.BigIntegerField(default=0)
    unsealed = models.BooleanField(default=False, db_index=True)
    finished_at = models.DateTimeField(null=True, help_text="When the video was over.")
    doubts = models.JSONField(
        default=list, help_text="Why clock times may misplace their own file, as sentences."
    )
    session = models.OneToOneField(
        Session, null=True, on_delete=models.SET_NULL, related_name="visit"
    )
    recording = models.OneToOneField(
        Recording, null=True, on_delete=models.SET_NULL, related_name="visit"
    )

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["participant", "video"], name="one_visit")]

    def __str__(self) -> str:
        return f"{self.participant} watching {self.video}"

    def get_absolute_url(self) -> str:
        return reverse("live:viewing", args=[self.token])

    @property
    def is_rehearsal(self) -> bool:
        return self.token.startswith(REHEARSAL)

    @property
    def sensorless(self) -> bool:
        return self.device == NO_DEVICE or self.link.sensor == Link.Sensor.NONE

    @property
    def wears(self) -> str:
        """Empty until they have chosen."""
        return WORN.get(NO_DEVICE if self.sensorless else self.device, "headset")

    @property
    def streaming(self) -> bool:
        recent = self.heard_at is not None and timezone.now() - self.heard_at < STREAMING
        return recent and self.step == self.Step.VIEWING


class Chunk(models.Model):
    """A chunk as zlib-compressed JSON, kept here until the viewing is sealed into one file."""

    STUDY_PATH = "visit__video__study"

    visit = models.ForeignKey(Visit, on_delete=models.CASCADE, related_name="chunks")
    run = models.CharField(max_length=32)
    number = models.PositiveIntegerField()
    stage = models.CharField(max_length=40)
    entry = models.BinaryField()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["visit", "run", "number"], name="one_chunk_a_number")
        ]

    def __str__(self) -> str:
        return f"chunk {self.number} of run {self.run}"
