"""Which process runs which tests, and which of them `--quick` leaves out."""

import gc
import os

import pytest

from tests.shared_data import needs_data

# These spend most of their time waiting for a browser or a server. Each queue gets a process, so
# that they all wait side by side while another process computes. The queues take about as long.
QUEUES = (
    ("browser/test_live_headsets", "browser/test_events_pages"),
    ("browser/test_live_flow", "browser/test_main_job", "browser/test_plain_pages"),
    ("browser/",),
    ("services/test_faults", "services/test_storage"),
    ("services/", "snapshots/test_snapshots", "cli/test_site_commands"),
)
SLOW_FIXTURES = {"scored", "scored_with"}


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: --quick leaves it out")
    gc.set_threshold(50_000)  # The libraries' many objects make each collection costly.


def pytest_xdist_auto_num_workers(config):
    cores = min(os.cpu_count() or 1, 4)
    return len(QUEUES) + max(1, cores - 2) if runs_everything(config) else cores


def runs_everything(config):
    return not (config.option.quick or config.option.file_or_dir)


def queue_of(item):
    path = item.nodeid.removeprefix("tests/")
    return next((i for i, starts in enumerate(QUEUES) if path.startswith(starts)), len(QUEUES))


def is_slow(item):
    marks = list(item.iter_markers())
    marked = needs_data.mark in marks or pytest.mark.slow.mark in marks
    return marked or queue_of(item) < len(QUEUES) or bool(SLOW_FIXTURES & set(item.fixturenames))


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    if config.option.quick:
        config.hook.pytest_deselected(items=list(filter(is_slow, items)))
        items[:] = [item for item in items if not is_slow(item)]
    for item in items:
        queue = queue_of(item)
        group = f"queue{queue}" if queue < len(QUEUES) else item.nodeid.partition("::")[0]
        item.add_marker(pytest.mark.xdist_group(group.removesuffix(".py").replace("/", ".")))
    yield
    items.sort(key=queue_of)


def pytest_runtest_setup(item):
    """A test that only computes gives way to those in which a browser plays in real time."""
    if queue_of(item) == len(QUEUES) and runs_everything(item.config) and hasattr(os, "nice"):
        os.nice(19)  # The queues come first, so this process has no such test left.
