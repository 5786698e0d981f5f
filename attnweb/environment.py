"""Turns environment variables into settings. docs/deployment.md lists them."""

import os
import secrets
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured
from filelock import FileLock


def home() -> Path:
    folder = Path(os.environ.get("ATTNWEB_HOME") or platformdirs.user_data_dir("attnweb"))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"ATTNWEB_HOME {folder}: {error.strerror}.") from error
    return folder


def secret_key(folder: Path, *, production: bool) -> str:
    if key := os.environ.get("ATTNWEB_SECRET_KEY"):
        return key
    if production:
        raise ImproperlyConfigured("Set ATTNWEB_SECRET_KEY: every server must share one secret.")
    path = folder / "secret_key"
    with FileLock(folder / "secret_key.lock"):
        if not path.exists() or not path.stat().st_size:
            path.touch(mode=0o600)
            path.write_text(secrets.token_urlsafe(50))
        return path.read_text()


def database(folder: Path) -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        try:
            return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
        except ValueError as error:
            raise ImproperlyConfigured(f"DATABASE_URL: {error}") from error
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "attnweb.sqlite3",
        "OPTIONS": {
            # secure_delete overwrites the rows of a participant who withdraws.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON;",
            # A deferred transaction that later writes fails at once when another process writes.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        },
    }


def broker_url(folder: Path) -> str:
    return os.environ.get("REDIS_URL") or f"sqla+sqlite:///{folder / 'broker.sqlite3'}"
