"""Rate limits for every page that needs no account and is opened by a secret in its address."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from attnweb.base.core.throttle import Limit, address_of

# Per link, so that a room of participants behind one address do not limit each other.
REQUESTS = Limit("link-requests", most=600, window_s=60)
WRONG_LINKS = Limit("wrong-links", most=30, window_s=600)
MISSED = Limit("missed-link", most=1, window_s=600)
WORKED = Limit("working-link", most=1, window_s=6 * 3600)


class PublicLinkLimits(MiddlewareMixin):
    def process_view(
        self, request: Any, view: Any, args: Any, kwargs: dict[str, Any]
    ) -> HttpResponse | None:
        is_api = request.resolver_match.namespace == "api"
        if getattr(view, "login_required", True) or is_api or not kwargs:
            return None
        address = address_of(request)
        link = (address, str(next(iter(kwargs.values()))))
        if WRONG_LINKS.used_up(address) and not WORKED.used_up(*link):
            return WRONG_LINKS.refusal(request)
        if not REQUESTS.spend(*link):
            return REQUESTS.refusal(request)
        request.public_link = link
        return None

    def process_response(self, request: HttpRequest, response: Any) -> Any:
        if link := getattr(request, "public_link", None):
            if response.status_code < 400:
                WORKED.spend(*link)
            elif response.status_code == 404 and MISSED.spend(*link):
                WRONG_LINKS.spend(address_of(request))
        return response
