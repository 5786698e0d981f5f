"""Routes whose only credential is the secret in their address."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.views.decorators.csrf import csrf_exempt

from attnweb.collect.live import rehearsal
from attnweb.collect.live.models import REHEARSAL, Visit

View = Callable[..., HttpResponseBase]
HEADERS = {
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex, nofollow",
}


def public_view(view: View) -> View:
    """Another site cannot forge a request: it would have to know the secret in the address."""

    @login_not_required
    @csrf_exempt
    @wraps(view)
    def public(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        response = view(request, **arguments)
        for name, value in HEADERS.items():
            response.headers.setdefault(name, value)
        return response

    return public


def visit_view(view: View) -> View:
    """Gives the view the one visit that the address's `token` opens."""

    @wraps(view)
    def for_visit(request: HttpRequest, token: str, **arguments: Any) -> HttpResponseBase:
        visits = Visit.objects.select_related("video__study", "link", "participant")
        try:
            visit = visits.get(token=token)
            if visit.link.revoked_at:
                return closed(request, "The researcher has closed this viewing.", visit)
            return view(request, visit, **arguments)
        except Visit.DoesNotExist:
            return closed(request)

    return public_view(for_visit)


def rehearsable_view(view: View) -> View:
    """As `visit_view`, but a researcher's rehearsal opens it too, and must then save nothing."""
    for_stored = visit_view(view)

    @public_view
    @wraps(view)
    def for_either(request: HttpRequest, token: str, **arguments: Any) -> HttpResponseBase:
        if not token.startswith(REHEARSAL):
            return for_stored(request, token=token, **arguments)
        try:
            visit = rehearsal.visit_at(token, request.user)
        except Visit.DoesNotExist:
            return render(request, "live/closed.html", {"was_rehearsal": True}, status=404)
        return view(request, visit, **arguments)

    return for_either


def closed(request: HttpRequest, reason: str = "", visit: Visit | None = None) -> HttpResponse:
    """`gone` tells the page's script to delete the chunks that it still holds."""
    status = 410 if reason else 404
    if request.method == "PUT":
        return JsonResponse({"gone": True}, status=status)
    return render(request, "live/closed.html", {"reason": reason, "visit": visit}, status=status)
