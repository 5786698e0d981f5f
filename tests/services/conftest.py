import itertools

import pytest

from tests.support import files, servers

numbers = itertools.count()


@pytest.fixture(scope="session")
def postgres():
    if not (servers.INITDB and servers.REDIS):
        pytest.skip("PostgreSQL and Redis are not both installed")
    with servers.Postgres() as postgres:
        yield postgres


@pytest.fixture(scope="module")
def redis(postgres):
    with servers.Redis() as redis:
        yield redis


@pytest.fixture(scope="module")
def addresses(postgres, redis):
    """The variables that switch attnweb to the servers, with a database for this module."""
    return {"DATABASE_URL": postgres.new_database(f"site{next(numbers)}"), "REDIS_URL": redis.url}


@pytest.fixture(scope="session")
def study_zip(tmp_path_factory):
    return files.zipped(files.write_study(tmp_path_factory.mktemp("folders") / "lesson", 3))
