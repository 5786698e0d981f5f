"""Retires the codes of those who have already gone, as far as what is left can tell them."""

import hashlib
import itertools
import re
from typing import Any

import django.db.models.deletion
from django.db import migrations, models

GONE = re.compile(r"participant (\d+) withdrew|.*/participants/(\d+)/(?:delete/)?")
GENERATED = re.compile(r"P([0-9]{3,9})")


def retire_earlier_codes(apps: Any, schema_editor: Any) -> None:
    retired = apps.get_model("studies", "RetiredCode")
    deletions = apps.get_model("audit", "Entry").objects.filter(action="deletion")
    for study in apps.get_model("studies", "Study").objects.all():
        details = deletions.filter(study_id=study.pk).values_list("detail", flat=True)
        gone = {int(m[1] or m[2]): bool(m[1]) for m in map(GONE.fullmatch, details) if m}
        codes = dict(study.participants.values_list("pk", "code"))
        numbers = {pk: int(m[1]) for pk, code in codes.items() if (m := GENERATED.fullmatch(code))}
        found = dict.fromkeys(_perhaps_given(set(numbers.values()), len(codes), len(gone)), False)
        if len(numbers) == len(codes):
            found |= dict.fromkeys(_withdrawn(numbers, gone), True)
        retired.objects.bulk_create(
            retired(study=study, digest=_digest(study.pk, number), withdrawn=withdrawn)
            for number, withdrawn in found.items()
        )


def _perhaps_given(taken: set[int], n_left: int, n_gone: int) -> set[int]:
    """Codes were the first free number above the head count. Too many only skips some."""
    highest = max([n_left + n_gone, *(number for number in taken if number < 1000)])
    last_given = next(n for n in itertools.count(n_left + n_gone) if n not in taken)
    return set(range(1, max(highest, last_given if n_gone else 0) + 1)) - taken


def _withdrawn(numbers: dict[int, int], gone: dict[int, bool]) -> set[int]:
    """The log has only row ids. In a study that is numbered in order, they give the codes."""
    withdrawn, number = set(), 0
    for pk in sorted({*numbers, *gone}):
        number = numbers.get(pk, number + 1)
        if gone.get(pk):
            withdrawn.add(number)
    return withdrawn - set(numbers.values())


def _digest(study_id: int, number: int) -> str:
    return hashlib.sha256(f"{study_id} p{number:03}".encode()).hexdigest()


class Migration(migrations.Migration):
    dependencies = [
        ("studies", "0002_keep_channels"),
        ("audit", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="RetiredCode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("digest", models.CharField(max_length=64)),
                (
                    "withdrawn",
                    models.BooleanField(
                        default=False, help_text="If so, it is refused when typed."
                    ),
                ),
                (
                    "study",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="retired_codes",
                        to="studies.study",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("study", "digest"), name="retired_once")
                ],
            },
        ),
        migrations.RunPython(retire_earlier_codes, migrations.RunPython.noop),
    ]
