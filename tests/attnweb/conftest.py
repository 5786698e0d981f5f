"""A study with a member in each role. Transactions are real, so `on_commit` runs."""

import sqlite3
from contextlib import closing

import pytest
from django.core.cache import cache
from django.core.management.commands import flush
from django.db import connection
from django.test import Client
from rest_framework.test import APIClient

from analysis.folder.study import open_study
from attnweb.base.accounts.services import create_token, create_user
from attnweb.collect.imports.folder import load_folder
from attnweb.study.studies.models import Membership, Role
from attnweb.study.studies.services import create_study, update_study
from attnweb.study.videos.services import add_video
from tests.support import bodies, files
from tests.support.jobs import drain


@pytest.fixture(scope="session", autouse=True)
def quick_emptying():
    """Django's own way to empty the tables after a test takes longer than most tests.

    It makes permissions and content types anew, which attnweb does not use, and on PostgreSQL its
    TRUNCATE makes new files for every table.
    """

    def delete_rows(self, style, tables, **_):
        return [f"DELETE FROM {self.quote_name(table)}" for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush, "emit_post_migrate_signal", lambda *_: None)
        patch.setattr(type(connection.ops), "sql_flush", delete_rows)
        yield


@pytest.fixture(scope="session")
def django_db_modify_db_settings(django_db_modify_db_settings, new_home):
    """Starts the database in memory as a copy of a migrated one, which leaves Django no work."""
    if connection.vendor != "sqlite":
        yield
        return
    name = connection.creation._get_test_db_name()
    with closing(sqlite3.connect(name, uri=True)) as memory:  # It lasts while this is open.
        with closing(sqlite3.connect(new_home() / "attnweb.sqlite3")) as migrated:
            migrated.backup(memory)
        yield


@pytest.fixture(autouse=True)
def media(transactional_db, settings, tmp_path):
    """The folder of this test's stored files."""
    settings.MEDIA_ROOT = tmp_path / "media"
    return settings.MEDIA_ROOT


@pytest.fixture(autouse=True)
def fresh_rate_limits():
    cache.clear()


def account(name, study=None, role=None):
    """A user with `.api` (a client with their token) and `.web` (a signed-in client)."""
    user = create_user(name=name, password=f"{name}'s passphrase")
    if study:
        Membership.objects.create(study=study, user=user, role=role)
    user.api, user.web = APIClient(), Client()
    user.api.default_format = "json"
    user.api.credentials(HTTP_AUTHORIZATION=f"Token {create_token(user=user, name='Tests')}")
    user.web.force_login(user)
    return user


@pytest.fixture
def owner():
    return account("owner")


@pytest.fixture
def study(owner):
    return create_study(owner=owner, name="Onboarding")


@pytest.fixture
def researcher(study):
    return account("researcher", study, Role.RESEARCHER)


@pytest.fixture
def designer(study):
    return account("designer", study, Role.DESIGNER)


@pytest.fixture
def outsider():
    return account("outsider")


@pytest.fixture
def video(study):
    """A video with no file and no sessions."""
    return add_video(study=study, name=files.VIDEO, files=[], duration_s=files.VIDEO_S)


@pytest.fixture(scope="session")
def study_folder(tmp_path_factory):
    """Tests share it, so they must not change it."""
    return files.write_study(tmp_path_factory.mktemp("folders") / "lesson")


@pytest.fixture
def scored(study, video, study_folder):
    """`video`, with the four analysed sessions of p1 to p4."""
    with open_study(study_folder) as folder:
        assert load_folder(study, folder) == []
    drain()
    return video


@pytest.fixture(scope="session")
def fused_folder(tmp_path_factory):
    """p1 to p4, of whom p4 wears no armband."""
    return bodies.write_fused_study(tmp_path_factory.mktemp("fused") / "study", without_armband=[4])


@pytest.fixture
def scored_with(study, video, fused_folder):
    def score(method):
        if update_study(study, method=method).participants.count() == 0:
            study.refresh_from_db()
            with open_study(fused_folder) as folder:
                assert load_folder(study, folder) == []
        drain()
        study.refresh_from_db()
        return video

    return score
