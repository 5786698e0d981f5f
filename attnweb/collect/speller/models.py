from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from attnweb.collect.live.models import Visit
from attnweb.study.studies.models import Study


class SpellerSetting(models.Model):
    STUDY_PATH = "study"

    study = models.OneToOneField(Study, on_delete=models.CASCADE, related_name="speller")
    enabled = models.BooleanField("offer the speller after the fit check", default=False)
    rounds = models.PositiveSmallIntegerField(
        default=50,
        validators=[MinValueValidator(10), MaxValueValidator(125)],
        help_text="A round flashes each row and column once, in 2.4 s. 50 take two minutes.",
    )

    def __str__(self) -> str:
        return f"The speller of {self.study}"


class SpellerCheck(models.Model):
    """One participant's run. A skipped one has nothing else."""

    STUDY_PATH = "visit__video__study"

    visit = models.OneToOneField(Visit, on_delete=models.CASCADE, related_name="speller_check")
    skipped = models.BooleanField(default=False)
    character = models.CharField(max_length=1, blank=True, help_text="The one that was counted.")
    decoded = models.CharField(max_length=1, blank=True, help_text="The one that the EEG gave.")
    reported_count = models.PositiveIntegerField(null=True)
    true_count = models.PositiveIntegerField(null=True)
    counting_error = models.FloatField(null=True, help_text="|reported - true| / true")
    n_flashes = models.PositiveIntegerField(default=0)
    n_kept = models.PositiveIntegerField(default=0)
    auc = models.FloatField(null=True)
    p_value = models.FloatField(null=True)
    response_found = models.BooleanField(default=False)
    problem = models.TextField(blank=True, help_text="Why nothing could be decoded.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Speller check of {self.visit}"
