from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from attnweb.base.accounts import services
from attnweb.base.accounts.forms import EmailForm, TokenForm
from attnweb.base.accounts.models import ApiToken
from attnweb.base.accounts.services import user_of
from attnweb.base.core.forms import posted


@never_cache
def account(request: HttpRequest) -> HttpResponse:
    user, form, secret = user_of(request), TokenForm(posted(request)), None
    if form.is_valid():
        secret, form = services.create_token(user=user, **form.cleaned_data), TokenForm()
    context = {"form": form, "secret": secret, "tokens": user.tokens.all()}
    return render(request, "accounts/account.html", context)


def change_email(request: HttpRequest) -> HttpResponse:
    form = EmailForm(posted(request), instance=user_of(request))
    if form.is_valid():
        form.save()
        return redirect("accounts:account")
    return render(request, "accounts/email.html", {"form": form})


@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    get_object_or_404(ApiToken, pk=pk, user=request.user).delete()
    messages.success(request, "The token is revoked.")
    return redirect("accounts:account")
