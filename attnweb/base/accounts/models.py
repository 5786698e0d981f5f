from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """A designer or researcher. Viewers have no account."""

    generated_password = models.CharField(
        max_length=128,
        blank=True,
        editable=False,
        help_text="The hash of a password that the demo made, and so may replace.",
    )


class ApiToken(models.Model):
    """Only a hash is kept, so a token is shown once, when it is made."""

    user = models.ForeignKey(User, on_delete=models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=80)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
