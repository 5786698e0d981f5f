from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse


class Role(models.TextChoices):
    """From least to most: each role may do all that the ones before it may."""

    DESIGNER = "designer"
    RESEARCHER = "researcher"
    OWNER = "owner"


class Study(models.Model):
    # Every model that belongs to a study names the lookup that leads to it. See `access`.
    STUDY_PATH = "pk"

    name = models.CharField(max_length=120)
    description = models.TextField(blank=True, max_length=2000)
    simulated = models.BooleanField(default=False, editable=False)
    method = models.CharField(max_length=80, default="default")
    method_settings = models.JSONField(
        default=dict, blank=True, help_text="Tuned settings that replace the preset, if any."
    )
    frozen_model = models.FileField(
        blank=True, help_text="A trained model that scores this study instead of its own."
    )
    channels = models.CharField(
        max_length=400,
        blank=True,
        help_text="Such as Fp1,Fp2. Left empty, the default method uses up to 8 good channels.",
    )
    time_zone = models.CharField(
        max_length=64,
        blank=True,
        help_text="Such as Europe/Berlin. For recordings that give clock times without a zone.",
    )
    min_viewers = models.PositiveSmallIntegerField(
        "smallest audience shown to designers",
        default=3,
        validators=[MinValueValidator(2), MaxValueValidator(1000)],
        help_text="Designers and shared reports never see an average of fewer viewers.",
    )
    table_choices = models.JSONField(
        default=dict, editable=False, help_text="How to read each table layout confirmed so far."
    )
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("studies:detail", args=[self.pk])

    def lock(self) -> "Study":
        """The study, read afresh and held until the transaction ends.

        Whatever changes a study's data takes this lock first, so writers cannot deadlock.
        """
        return Study.objects.select_for_update(no_key=True).get(pk=self.pk)

    @property
    def channel_names(self) -> list[str]:
        return [name.strip() for name in self.channels.split(",") if name.strip()]


class Membership(models.Model):
    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="memberships")
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="memberships"
    )
    role = models.CharField(max_length=16, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="one_role_a_study")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Participant(models.Model):
    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="participants")
    code = models.CharField(max_length=64, help_text="A code such as P007, never a name.")
    attributes = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["code", "id"]
        constraints = [models.UniqueConstraint(fields=["study", "code"], name="one_code_a_study")]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("studies:participant", args=[self.pk])


class RetiredCode(models.Model):
    """All that is kept of someone who has gone: enough to recognise their code, and no more."""

    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="retired_codes")
    digest = models.CharField(max_length=64)
    withdrawn = models.BooleanField(default=False, help_text="If so, it is refused when typed.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "digest"], name="retired_once")]

    def __str__(self) -> str:
        return f"A retired code of {self.study}"
