"""Make an account."""

import argparse
import getpass
import sys

from analysis.errors import InputError
from attnweb.cli.site import start_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME")
    parser.add_argument("--email", default="", help="where a password reset is sent")
    parser.add_argument(
        "--token",
        action="store_true",
        help="ask nothing and print only an API token; for an existing account, a further one",
    )


def run(args: argparse.Namespace) -> None:
    start_django()
    from attnweb.base.accounts import services
    from attnweb.base.accounts.models import User

    user = User.objects.filter(username=args.name).first()
    if args.token:
        user = user or services.create_user(name=args.name, password=None, email=args.email)
        print(services.create_token(user=user, name="Command line"))
        return
    if user and user.has_usable_password():
        raise InputError(f"The account {args.name!r} exists already.")
    password = _ask_password()
    user = user or services.create_user(name=args.name, password=None, email=args.email)
    user.set_password(password)
    user.save()
    print(f"{user} can sign in now.")


def _ask_password() -> str:
    from django.contrib.auth.password_validation import validate_password
    from django.core.exceptions import ValidationError

    if sys.stdin.isatty():
        password = getpass.getpass("Password: ")
        if password != getpass.getpass("Once more: "):
            raise InputError("The two passwords differ.")
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    if not password:
        raise InputError("No password was given. Type or pipe one, or use --token.")
    try:
        validate_password(password)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from error
    return password
