"""Viewers' codes. One that stood for somebody is never handed to somebody else."""

import hashlib
import itertools
import re

from analysis.errors import InputError
from attnweb.study.studies.models import Study

LONGEST = 64
GENERATED = re.compile(r"P[0-9]{3,}", re.IGNORECASE)


def next_code(study: Study) -> str:
    """Call it while holding the study's lock."""
    taken = set(study.participants.values_list("code", flat=True))
    retired = set(study.retired_codes.values_list("digest", flat=True))
    numbered = (f"P{number:03}" for number in itertools.count(len(taken) + 1))
    return next(c for c in numbered if c not in taken and _digest(study, c) not in retired)


def check_new(study: Study, code: str) -> None:
    """For a code that nobody in the study has at present."""
    if len(code) > LONGEST:
        raise InputError(f"The viewer's code {code[:20]!r}… is longer than {LONGEST} characters.")
    if study.retired_codes.filter(digest=_digest(study, code), withdrawn=True).exists():
        raise InputError(
            f"The viewer with the code {code} withdrew, so it cannot be used again. Delete any "
            "copy of their data. If this is someone else, give them another code."
        )


def retire(study: Study, code: str, *, withdrawn: bool = False) -> None:
    """Unless it was withdrawn it may still be typed, so only one that could be made is noted."""
    digest = _digest(study, code)
    if withdrawn:
        study.retired_codes.update_or_create(digest=digest, defaults={"withdrawn": True})
    elif GENERATED.fullmatch(code):
        study.retired_codes.get_or_create(digest=digest)


def _digest(study: Study, code: str) -> str:
    """Not keyed with the site's secret, which may be replaced."""
    return hashlib.sha256(f"{study.pk} {code.strip().casefold()}".encode()).hexdigest()
