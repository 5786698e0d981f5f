"""Turns environment variables into settings. docs/deployment.md lists them."""

import os
import secrets
from importlib.util import find_spec
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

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


def storage() -> dict[str, Any]:
    """S3's address and keys come from boto3's own variables, such as AWS_ENDPOINT_URL."""
    bucket = os.environ.get("ATTNWEB_S3_BUCKET")
    if not bucket:
        return {"BACKEND": "django.core.files.storage.FileSystemStorage"}
    if not find_spec("storages"):
        raise ImproperlyConfigured("ATTNWEB_S3_BUCKET needs the extra: pip install '.[s3]'.")
    options = {"bucket_name": bucket, "max_memory_size": 16 << 20}
    return {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}


def email() -> dict[str, Any]:
    """With no mail server, messages are printed where the site runs."""
    url = urlsplit(os.environ.get("ATTNWEB_EMAIL_URL", ""))
    if not url.geturl():
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    ports = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
    if url.scheme not in ports or not url.hostname:
        raise ImproperlyConfigured("Write ATTNWEB_EMAIL_URL as smtp+tls://user:password@host.")
    return {
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": url.port or ports[url.scheme],
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+tls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 20,
    }
