import shutil

import pytest

pytest.register_assert_rewrite("tests.support")
pytest_plugins = ["tests.support.scheduling"]

NEVER_SKIPPED_IN_CI = ("tests/browser/", "tests/services/")


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips", action="store_true", help="fail browser and server tests that cannot run"
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    from tests.shared_data import needs_data

    report = yield
    required = item.config.getoption("--no-skips") and item.nodeid.startswith(NEVER_SKIPPED_IN_CI)
    if required and report.skipped and needs_data.kwargs["reason"] not in report.longrepr[2]:
        report.outcome, report.longrepr = "failed", f"This test must run. {report.longrepr[2]}"
    return report


@pytest.fixture(scope="session")
def new_home(tmp_path_factory, worker_id):
    """Makes homes with empty tables. Migrating takes seconds, so a whole run does it once."""
    from filelock import FileLock

    from tests.support.site import Site

    own = tmp_path_factory.getbasetemp()
    migrated = (own if worker_id == "master" else own.parent) / "migrated"
    with FileLock(migrated.with_suffix(".lock")):
        if not migrated.exists():
            Site(migrated).run("migrate")
    return lambda: shutil.copytree(migrated, tmp_path_factory.mktemp("home"), dirs_exist_ok=True)


@pytest.fixture(scope="session")
def site(new_home):
    """One real `attnweb serve`, with its worker. Tests keep apart by their accounts and studies."""
    from tests.support.site import Site

    with Site(new_home()) as site:
        yield site.serve()
