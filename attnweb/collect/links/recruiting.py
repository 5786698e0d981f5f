"""Prolific, SONA and the like: an id comes in the address, and the viewer is sent back."""

import re
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.core.validators import URLValidator

from analysis.errors import InputError
from attnweb.collect.links.models import ID_PLACEHOLDER, Link

# By the parameter that we propose for it: the service, and the text that it replaces with the id.
SERVICES = {
    "PROLIFIC_PID": ("Prolific", "{{%PROLIFIC_PID%}}"),
    "survey_code": ("SONA", "%SURVEY_CODE%"),
}
_HOSTS = {
    "prolific.com": "PROLIFIC_PID",
    "prolific.co": "PROLIFIC_PID",
    "sona-systems.com": "survey_code",
}
_SONA_BLANK = re.compile(r"(?<=[?&]survey_code=)X*(?=&|$)", re.IGNORECASE)


def parameter_for(completion_url: str) -> str:
    """The usual parameter of the service whose address this is, or nothing."""
    try:
        host = urlsplit(completion_url).hostname or ""
    except ValueError:
        return ""
    return _HOSTS.get(".".join(host.split(".")[-2:]), "")


def study_urls(link: Link, address: str) -> dict[str, str]:
    """By service, what to paste there. A parameter of one's own suits either."""
    if not (name := link.id_parameter):
        return {}
    services = [SERVICES[name]] if name in SERVICES else SERVICES.values()
    return {service: f"{address}?{name}={blank}" for service, blank in services}


def set_recruiting(link: Link, *, id_parameter: str, completion_url: str) -> None:
    """Checks both and sets them on a link that knows its viewer, without saving."""
    if id_parameter and not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,63}", id_parameter):
        raise InputError(
            "The id parameter is a name of letters, digits, _ and -, such as PROLIFIC_PID."
        )
    if id_parameter == "someone_else":
        raise InputError("The viewer's pages use that parameter themselves. Choose another name.")
    if id_parameter and link.participant:
        raise InputError("A personal link already has its viewer, so it takes no id parameter.")
    url = _SONA_BLANK.sub(ID_PLACEHOLDER, completion_url)
    if url:
        _check_address(url)
    if ID_PLACEHOLDER in url and not (id_parameter or link.participant):
        raise InputError(
            "The completion address needs the viewer's id. Name the id parameter that brings it."
        )
    link.id_parameter, link.completion_url = id_parameter, url


def _check_address(url: str) -> None:
    try:
        URLValidator(schemes=["http", "https"])(url)
    except ValidationError as error:
        raise InputError(
            "The completion address must be a whole web address that starts with https:// or "
            "http://."
        ) from error
    if "@" in urlsplit(url).netloc:
        raise InputError("The completion address cannot hold a user name or a password.")
    if len(url) > 1000:
        raise InputError("The completion address is longer than 1,000 characters.")
    if re.search(r"[{}]|%SURVEY_CODE%", url.replace(ID_PLACEHOLDER, "")):
        raise InputError("In the completion address, write {id} where the viewer's id goes.")
    if parameter_for(url) == "survey_code" and ID_PLACEHOLDER not in url:
        raise InputError(
            "SONA could not tell whom to credit. Paste its client-side completion URL, which "
            "ends in survey_code=XXXX."
        )
