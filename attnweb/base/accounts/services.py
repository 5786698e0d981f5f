import hashlib
import secrets
from typing import cast

from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone

from analysis.errors import InputError
from attnweb.base.accounts.models import ApiToken, User


def create_user(*, name: str, password: str | None, email: str = "") -> User:
    user = User(username=name, email=email)
    user.set_password(password)
    try:
        user.full_clean()
    except ValidationError as error:
        raise InputError(f"Cannot make the account {name!r}: {error.messages[0]}") from error
    user.save()
    return user


def find_user(name: str) -> User:
    user = User.objects.filter(username=name).first()
    if user is None:
        raise InputError(f"There is no account named {name!r}. Make it with `attnweb adduser`.")
    return user


def user_of(request: HttpRequest) -> User:
    """The signed-in user; the login middleware has turned everyone else away."""
    return cast(User, request.user)


def create_token(*, user: User, name: str, read_only: bool = False) -> str:
    secret = secrets.token_hex(20)
    ApiToken.objects.create(user=user, name=name, digest=digest_of(secret), read_only=read_only)
    return secret


def use_token(secret: str) -> ApiToken | None:
    tokens = ApiToken.objects.filter(digest=digest_of(secret), user__is_active=True)
    token = tokens.select_related("user").first()
    if token and token.last_used_on != timezone.localdate():
        tokens.update(last_used_on=timezone.localdate())
    return token


def digest_of(secret: str) -> str:
    # 160 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
