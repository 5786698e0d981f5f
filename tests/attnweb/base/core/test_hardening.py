import subprocess
import sys

import pytest
from django.test import Client

from attnweb.base.core import public_links
from attnweb.base.core.throttle import Limit
from tests.support.site import Site

PRODUCTION = {"ATTNWEB_SITE_URL": "https://attention.example.edu"}


@pytest.fixture
def link(owner, study):
    return owner.api.post("/api/v1/invitations/", {"study": study.pk, "role": "owner"}).json()[
        "link"
    ]


def check_deploy(home, **variables):
    command = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level=WARNING"]
    environment = Site(home, DJANGO_SETTINGS_MODULE="attnweb.settings", **variables).environment
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


@pytest.mark.slow
def test_production_passes_djangos_deployment_checks(tmp_path):
    checked = check_deploy(tmp_path, ATTNWEB_SECRET_KEY="0123456789" * 5, **PRODUCTION)

    assert "no issues (0 silenced)" in checked.stdout, checked.stderr


def test_production_has_no_default_secret(tmp_path):
    assert "Set ATTNWEB_SECRET_KEY" in check_deploy(tmp_path, **PRODUCTION).stderr


def test_the_policy_allows_no_inline_code_and_no_other_origin(client):
    policy = client.get("/login/")["Content-Security-Policy"]

    assert "default-src 'self'" in policy
    assert not any(word in policy for word in ("unsafe", "http", "*"))


def test_guessing_links_is_stopped_and_a_link_in_use_goes_on_working(link, client):
    assert client.get(link).status_code == 200

    statuses = [client.get(f"/invited/guess{number}/").status_code for number in range(31)]

    assert statuses == [404] * 30 + [429]
    assert client.get(link).status_code == 200
    assert Client(REMOTE_ADDR="192.0.2.7").get("/invited/guess/").status_code == 404


def test_one_link_cannot_be_asked_for_without_end(link, client, monkeypatch):
    monkeypatch.setattr(public_links, "REQUESTS", Limit("few", most=3, window_s=60))

    answers = [client.get(link) for _ in range(4)]

    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert answers[-1]["Retry-After"] == "60"
