"""Starts Django for the commands that need the database."""

import os

from analysis.errors import InputError


def start_django(*, migrate: bool = True) -> None:
    import django
    from django.core.exceptions import ImproperlyConfigured

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "attnweb.settings")
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from error
    if migrate:
        _migrate()


def require_database() -> None:
    from django.db import OperationalError, connection

    try:
        connection.ensure_connection()
    except OperationalError as error:
        raise InputError(f"The database does not answer: {str(error).splitlines()[0]}") from error


def _migrate() -> None:
    from django.conf import settings
    from django.core.management import call_command
    from filelock import FileLock

    require_database()
    with FileLock(settings.HOME / "migrate.lock"):
        call_command("migrate", interactive=False, verbosity=0)
