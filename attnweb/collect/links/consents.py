"""Versions of a study's consent, and whether it may go live."""

from django.db import transaction
from django.utils.text import get_text_list

from analysis.errors import InputError
from attnweb.collect.links.models import CONSENT_DETAILS, Consent
from attnweb.collect.links.placeholders import is_real
from attnweb.study.studies.models import Study

LONGEST_DETAIL = 200


@transaction.atomic
def set_consent(
    *,
    study: Study,
    text: str,
    organiser: str | None = None,
    contact: str | None = None,
    retention: str | None = None,
) -> Consent:
    """Any change is a new version, so that what someone agreed to stays as it was.

    A detail that is left out is carried over, and none can be dropped.
    """
    text, latest = text.replace("\r\n", "\n").strip(), study.lock().consents.last()
    if not text:
        raise InputError("The consent text cannot be empty.")
    given = {"organiser": organiser, "contact": contact, "retention": retention}
    fields = {"text": text} | {
        name: _detail(name, new, getattr(latest, name, "")) for name, new in given.items()
    }
    if latest and all(getattr(latest, name) == value for name, value in fields.items()):
        return latest
    return study.consents.create(version=latest.version + 1 if latest else 1, **fields)


def _detail(name: str, new: str | None, before: str) -> str:
    if new is None or (new := " ".join(new.split())) == before:
        return before
    if problem := problem_with(name, new):
        raise InputError(problem)
    return new


def problem_with(name: str, value: str) -> str:
    """Why `value` will not do as this detail, if it will not."""
    needs = f"The consent needs {CONSENT_DETAILS[name]}"
    if len(value) > LONGEST_DETAIL:
        return f"{needs} of at most {LONGEST_DETAIL} characters."
    if name == "retention" and value.isdecimal() and len(value) < 4:
        return f"{needs} with a unit, such as “{value} months”."
    if not is_real(value):
        return f"{needs}, and “{value}” looks like a placeholder." if value else f"{needs}."
    return ""


def missing_from(study: Study) -> list[str]:
    """What the consent that viewers would be shown lacks."""
    return (study.consents.last() or Consent()).missing


def in_words(missing: list[str]) -> str:
    return str(get_text_list(list(missing), "and"))


def require_details(study: Study) -> None:
    if missing := missing_from(study):
        raise InputError(
            f"The consent lacks {in_words(missing)}, so it cannot go live. Complete it under "
            "Set up > Consent, or send organiser, contact and retention to /api/v1/consents/."
        )
