"""Django's sign-in and password reset pages, throttled."""

import unicodedata
from typing import Any

from django.conf import settings
from django.contrib.auth import views
from django.http import HttpRequest, HttpResponse
from django.urls import reverse_lazy

from attnweb.base.accounts.forms import ResetForm
from attnweb.base.core.throttle import Limit, address_of

# The tight limit includes the address, so that a stranger cannot easily lock a user out.
BY_NAME_AND_ADDRESS = Limit("sign-in", most=5, window_s=900)
BY_NAME = Limit("sign-in-name", most=50, window_s=900)
FAILED_BY_ADDRESS = Limit("sign-in-address", most=100, window_s=900)
RESETS_BY_EMAIL = Limit("reset-email", most=3, window_s=3600)
RESETS_BY_ADDRESS = Limit("reset-address", most=20, window_s=3600)


def _typed(request: HttpRequest, field: str) -> str:
    return unicodedata.normalize("NFKC", request.POST.get(field, "")[:300]).strip().casefold()


class SignIn(views.LoginView):
    template_name = "accounts/login.html"

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        name, address = _typed(request, "username"), address_of(request)
        # Counted before the password is checked, so that parallel guesses count too.
        allowed = BY_NAME_AND_ADDRESS.spend(name, address) and BY_NAME.spend(name)
        if not allowed or FAILED_BY_ADDRESS.used_up(address):
            return BY_NAME_AND_ADDRESS.refusal(request)
        response = super().post(request, *args, **kwargs)
        if response.status_code == 302:
            BY_NAME_AND_ADDRESS.forgive(name, address)
            BY_NAME.forgive(name)
        else:
            FAILED_BY_ADDRESS.spend(address)
        return response


class AskForReset(views.PasswordResetView):
    form_class = ResetForm
    template_name = "accounts/reset.html"
    email_template_name = "accounts/reset_email.txt"
    success_url = reverse_lazy("accounts:reset-sent")

    def form_valid(self, form: Any) -> HttpResponse:
        request = self.request
        address, email = address_of(request), _typed(request, "email")
        if not (RESETS_BY_ADDRESS.spend(address) and RESETS_BY_EMAIL.spend(email)):
            return RESETS_BY_EMAIL.refusal(request)
        self.extra_email_context = {"site_url": site_url(request)}
        return super().form_valid(form)


def site_url(request: HttpRequest) -> str:
    """For links that leave the site. In production no request header has a say in it."""
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")
