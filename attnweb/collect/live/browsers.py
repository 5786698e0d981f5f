"""What a browser remembers: the viewing that it began at each link, and being passed around."""

import re
from datetime import timedelta

from django.conf import settings
from django.contrib.auth import logout
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from attnweb.collect.links.models import Link
from attnweb.collect.live.models import Visit
from attnweb.study.studies import access
from attnweb.study.studies.models import Role

VIEWING, SHARED = "viewing-", "shared-computer"
KEPT_FOR = timedelta(days=90)


def remember(response: HttpResponse, visit: Visit) -> HttpResponse:
    response.set_cookie(
        f"{VIEWING}{visit.link_id}",
        visit.token,
        max_age=KEPT_FOR,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def tokens_in(request: HttpRequest) -> list[str]:
    """Those of the viewings that were begun in this browser."""
    held = (token for name, token in request.COOKIES.items() if name.startswith(VIEWING))
    return [token for token in held if re.fullmatch("[0-9a-f]{40}", token)]


def is_shared(request: HttpRequest, link: Link) -> bool:
    """Whether a researcher has given this computer to the link's viewers."""
    return _shared_link(request) == str(link.pk)


def is_someone_elses(request: HttpRequest, visit: Visit) -> bool:
    """A shared computer's history still has the addresses of the viewers before."""
    if not _shared_link(request) or visit.token in tokens_in(request):
        return False
    return not access.has_role(request.user, visit.video.study, Role.RESEARCHER)


def hand_over(request: HttpRequest, link: Link) -> HttpResponse:
    """Signs out, forgets every viewer, and opens the link. Unsent chunks stay, and are sent."""
    logout(request)
    response = redirect(link)
    for name in request.COOKIES:
        if re.fullmatch(f"{VIEWING}[0-9]+", name):
            response.delete_cookie(name)
    response.set_signed_cookie(
        SHARED,
        str(link.pk),
        max_age=KEPT_FOR,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    # Or the Back button would show the team's pages from the browser's cache.
    response["Clear-Site-Data"] = '"cache"'
    if link.participant and (begun := link.visits.first()):
        remember(response, begun)
    return response


def _shared_link(request: HttpRequest) -> str | None:
    return request.get_signed_cookie(SHARED, default=None)
