"""Viewers whom a service such as Prolific or SONA sends with an id, and wants back."""

import re
from collections.abc import Sequence

from django.db.models import QuerySet

from analysis.errors import InputError
from attnweb.collect.links.models import Link
from attnweb.collect.links.wording import collected_by
from attnweb.collect.live.models import LONGEST_ID, Visit
from attnweb.study.viewings.models import Recording

# What a service leaves if it fills nothing in: {{%PROLIFIC_PID%}}, %SURVEY_CODE%, ${id}, [id].
UNFILLED = re.compile(r"[{}%<>\[\]]")
ID_IS_STORED = (
    "The id that the service which sent you put in the address, so that you take part only once "
    "and can be credited. That service knows who you are. The id is deleted if you withdraw."
)


def id_among(values: Sequence[str]) -> str:
    """The one id among the values of the address's parameter."""
    given = {value.strip() for value in values} - {""}
    filled = {value for value in given if not UNFILLED.search(value)}
    if not given:
        raise InputError("Your id is missing from the address.")
    if not filled:
        raise InputError("The address has a placeholder where your id should be.")
    if len(filled) > 1:
        raise InputError("The address has more than one id.")
    if len(found := filled.pop()) > LONGEST_ID:
        raise InputError("The id in the address is too long.")
    if not found.isprintable() or "\N{REPLACEMENT CHARACTER}" in found:
        raise InputError("The id in the address cannot be read.")
    return found


def visits_with(link: Link, recruiter_id: str) -> QuerySet[Visit]:
    """Through any link of the study. With no id, none."""
    same = Visit.objects.filter(video__study=link.study_id, recruiter_id=recruiter_id)
    return same.exclude(recruiter_id="")


def told_of(link: Link, recruiter_id: str) -> list[str]:
    return [*collected_by(link), *([ID_IS_STORED] if recruiter_id else [])]


def way_back(visit: Visit) -> str:
    """Where the service that sent them learns that they have finished, if anywhere."""
    link = visit.link
    if link.id_parameter and not visit.recruiter_id:
        return ""
    own_code = visit.participant.code if link.participant_id else ""
    return link.completion_address(visit.recruiter_id or own_code)


def has_arrived(files: Sequence[Recording] | None) -> bool:
    """`files` is None for a viewing that takes none."""
    return files is None or any(file.status != Recording.Status.FAILED for file in files)
