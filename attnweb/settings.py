"""Django settings. With no environment variables, attnweb runs on loopback and needs no server."""

import os
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONE, SELF

import frontend
from attnweb import __version__, environment

HOME = environment.home()
FRONTEND = Path(frontend.__file__).parent
PLOTLY = Path(getattr(find_spec("plotly"), "origin", "")).parent / "package_data"

# A public address is what makes an installation production.
SITE_URL = os.environ.get("ATTNWEB_SITE_URL", "").rstrip("/")
HOST = urlsplit(SITE_URL).hostname or "localhost"
HTTPS = SITE_URL.startswith("https://")

DEBUG = False
SECRET_KEY = environment.secret_key(HOME, production=bool(SITE_URL))
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if SITE_URL:
    ALLOWED_HOSTS.append(HOST)
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
if HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# From the ground up. docs/architecture.md lists the modules that are looked for in each.
PROJECT_APPS = [
    "attnweb.base.core",
    "attnweb.base.accounts",
    "attnweb.study.studies",
    "attnweb.study.audit",
    "attnweb.study.teams",
    "attnweb.study.jobs",
    "attnweb.study.uploads",
    "attnweb.study.videos",
    "attnweb.study.viewings",
    "attnweb.study.questionnaires",
    "attnweb.scoring.results",
    "attnweb.scoring.states",
    "attnweb.scoring.frozen",
    "attnweb.collect.links",
    "attnweb.collect.live",
    "attnweb.collect.observer",
    "attnweb.collect.speller",
    "attnweb.collect.imports",
    "attnweb.answers.moments",
    "attnweb.answers.comments",
    "attnweb.answers.segments",
    "attnweb.answers.comparisons",
    "attnweb.answers.exports",
    "attnweb.answers.reports",
    "attnweb.answers.video_page",
    "attnweb.answers.overview",
    "attnweb.research.explore",
    "attnweb.research.bench",
    "attnweb.research.frozen_pages",
    "attnweb.research.events",
]
INSTALLED_APPS = [
    *PROJECT_APPS,
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "attnweb.base.core.public_links.PublicLinkLimits",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "attnweb.study.audit.middleware.AuditLog",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
# Plotly adds an empty <style> element and fills it through the CSSOM. This is the hash of "".
EMPTY_STYLE = "'sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU='"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "style-src": [SELF, EMPTY_STYLE],
        "img-src": [SELF, "data:", "blob:"],
        "media-src": [SELF, "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
ROOT_URLCONF = "attnweb.urls"
WSGI_APPLICATION = "attnweb.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [FRONTEND / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "attnweb.base.core.tags",
                "attnweb.study.studies.tags",
                "attnweb.study.jobs.tags",
                "django.templatetags.static",
            ],
        },
    }
]
FORM_RENDERER = "attnweb.base.core.forms.Renderer"

DATABASES = {"default": environment.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"
USE_I18N = False

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "accounts:login"
LOGIN_REDIRECT_URL = "studies:list"
LOGOUT_REDIRECT_URL = "accounts:login"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 3 * 3600

REDIS_URL = os.environ.get("REDIS_URL", "")
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
globals().update(environment.email())
DEFAULT_FROM_EMAIL = os.environ.get("ATTNWEB_EMAIL_FROM") or f"attnweb@{HOST}"

STORAGES = {
    "default": environment.storage(),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
FILE_UPLOAD_PERMISSIONS = 0o600
MEDIA_ROOT = HOME / "files"
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
STATIC_URL = "/static/"
STATICFILES_DIRS = [FRONTEND / "static", ("plotly", PLOTLY)]
WHITENOISE_USE_FINDERS = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "attnweb.base.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "attnweb.base.core.api.Pages",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "attnweb.base.core.api.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "attnweb",
    "DESCRIPTION": "Send `Authorization: Token ...`. Make a token on your account page.",
    "VERSION": __version__,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    # Choices stay inline: shared names such as `status` would collide between apps.
    "POSTPROCESSING_HOOKS": [],
}

CELERY_BROKER_URL = environment.broker_url(HOME)
JOB_LEASE_S = float(os.environ.get("ATTNWEB_JOB_LEASE_S", "30"))
JOB_MAX_ATTEMPTS = 3

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": os.environ.get("ATTNWEB_LOG_LEVEL", "WARNING")},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
