import pytest

pytest.register_assert_rewrite("tests.support")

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
