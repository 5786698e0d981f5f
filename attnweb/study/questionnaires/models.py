from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from attnweb.study.studies.models import Participant, Study
from attnweb.study.videos.models import LONGEST_S, Video

Value = str | float


class Stage(models.TextChoices):
    BEFORE = "before", "Before the video"
    AFTER = "after", "After the video"


class Kind(models.TextChoices):
    TEXT = "text", "Free text"
    CHOICE = "choice", "Choice"
    NUMBER = "number", "Number"
    SCALE = "scale", "Scale"
    QUIZ = "quiz", "Quiz"


class Questionnaire(models.Model):
    STUDY_PATH = "study"

    study = models.ForeignKey(Study, on_delete=models.CASCADE, related_name="questionnaires")
    name = models.CharField(max_length=120)
    stage = models.CharField(max_length=8, choices=Stage, default=Stage.AFTER)
    video = models.ForeignKey(
        Video,
        null=True,
        blank=True,
        on_delete=models.CASCADE,
        related_name="questionnaires",
        help_text="Left empty, it is asked for every video.",
    )
    active = models.BooleanField(default=True, help_text="Whether participants are asked it.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("questionnaires:answers", args=[self.pk])

    @property
    def current(self) -> "Version":
        return list(self.versions.all())[-1]

    @property
    def videos(self) -> list[Video]:
        """Those that it is asked for."""
        return [self.video] if self.video else list(self.study.videos.all())


class Version(models.Model):
    """One wording. Once it is in use it never changes, so no answer loses its question."""

    STUDY_PATH = "questionnaire__study"

    questionnaire = models.ForeignKey(
        Questionnaire, on_delete=models.CASCADE, related_name="versions"
    )
    number = models.PositiveIntegerField()
    introduction = models.TextField(blank=True, max_length=2000)
    in_use = models.BooleanField(
        default=False, help_text="It has answers, or has been handed out to be answered."
    )
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["number", "id"]
        constraints = [
            models.UniqueConstraint(fields=["questionnaire", "number"], name="one_version_a_number")
        ]

    def __str__(self) -> str:
        return f"{self.questionnaire}, version {self.number}"


def _bounded(
    help_text: str, lowest: float, highest: float
) -> "models.FloatField[float | None, float | None]":
    limits = [MinValueValidator(lowest), MaxValueValidator(highest)]
    return models.FloatField(null=True, blank=True, validators=limits, help_text=help_text)


class Question(models.Model):
    STUDY_PATH = "version__questionnaire__study"

    version = models.ForeignKey(Version, on_delete=models.CASCADE, related_name="questions")
    position = models.PositiveSmallIntegerField()
    key = models.CharField(
        max_length=40, blank=True, help_text="The question's identity across versions."
    )
    kind = models.CharField(max_length=8, choices=Kind)
    text = models.CharField(max_length=500)
    required = models.BooleanField(default=False)
    choices = models.JSONField(default=list, blank=True)
    right_answer = models.CharField(max_length=200, blank=True, help_text="One of the choices.")
    minimum = _bounded("The lowest number, or the scale's first point.", -1e9, 1e9)
    maximum = _bounded("The highest number, or the scale's last point.", -1e9, 1e9)
    low_label = models.CharField(max_length=80, blank=True)
    high_label = models.CharField(max_length=80, blank=True)
    start_s = _bounded("Start of the span that the question is about.", 0, LONGEST_S)
    end_s = _bounded("End of that span.", 0, LONGEST_S)
    start_percent = _bounded("Or its start as a part of the video's length.", 0, 100)
    end_percent = _bounded("And its end.", 0, 100)

    class Meta:
        ordering = ["position", "id"]
        constraints = [
            models.UniqueConstraint(fields=["version", "key"], name="one_question_a_key")
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def points(self) -> range:
        """A scale's points."""
        return range(int(self.minimum or 0), int(self.maximum or 0) + 1)

    def span_in(self, video: Video) -> tuple[float, float] | tuple[None, None]:
        """The seconds of `video` that the question is about, if it is tied to any."""
        length_s = video.duration_s
        if self.start_percent is not None and self.end_percent is not None and length_s:
            return length_s * self.start_percent / 100, length_s * self.end_percent / 100
        if self.start_s is None or self.end_s is None or self.start_s >= (length_s or LONGEST_S):
            return None, None
        return self.start_s, min(self.end_s, length_s or LONGEST_S)

    def is_right(self, value: Value) -> bool | None:
        return value == self.right_answer if self.kind == Kind.QUIZ else None


class Submission(models.Model):
    """A participant's answers to one questionnaire, at their viewing of one video.

    It names the participant and the video, as a session does, because questions are answered
    before the session exists.
    """

    STUDY_PATH = "questionnaire__study"

    class Source(models.TextChoices):
        PARTICIPANT = "participant", "answered online"
        RESEARCHER = "researcher", "typed in"
        FILE = "file", "imported"

    questionnaire = models.ForeignKey(
        Questionnaire, on_delete=models.CASCADE, related_name="submissions"
    )
    version = models.ForeignKey(Version, on_delete=models.CASCADE, related_name="submissions")
    participant = models.ForeignKey(
        Participant, on_delete=models.CASCADE, related_name="submissions"
    )
    video = models.ForeignKey(Video, on_delete=models.CASCADE, related_name="submissions")
    answers = models.JSONField(default=dict, help_text="By question key; skipped ones are absent.")
    source = models.CharField(max_length=16, choices=Source, editable=False)
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["questionnaire", "participant", "video"], name="one_submission_a_viewing"
            )
        ]

    def __str__(self) -> str:
        return f"{self.participant}'s answers to {self.questionnaire}"

    def get_absolute_url(self) -> str:
        return reverse("questionnaires:submission", args=[self.pk])

    def answered(self) -> list[tuple[Question, Value]]:
        questions = self.version.questions.all()
        return [(each, self.answers[each.key]) for each in questions if each.key in self.answers]
