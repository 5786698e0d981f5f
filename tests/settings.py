"""The product's settings, with throwaway state. `DATABASE_URL` still chooses the database."""

import atexit
import os
import shutil
import tempfile

os.environ["ATTNWEB_HOME"] = tempfile.mkdtemp(prefix="attnweb-tests-")
os.environ.pop("REDIS_URL", None)
atexit.register(shutil.rmtree, os.environ["ATTNWEB_HOME"], ignore_errors=True)

from attnweb.settings import *  # noqa: E402, F403

ALLOWED_HOSTS = ["testserver", "localhost"]
CELERY_BROKER_URL = "memory://"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Indexing every static file for each new test client would take most of a test's time.
WHITENOISE_AUTOREFRESH = True
