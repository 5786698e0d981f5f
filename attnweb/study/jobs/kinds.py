"""The kinds of job. Each app declares its own in its `jobs.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from attnweb.base.core.discovery import modules_named

if TYPE_CHECKING:
    from attnweb.study.jobs.lease import Lease

Handler = Callable[["Lease"], None]
QUEUES = ("analysis", "video")


@dataclass(frozen=True)
class Kind:
    handler: Handler
    queue: str
    waits_for: tuple[str, ...]
    settle_s: float


_kinds: dict[str, Kind] = {}


def job_kind(
    name: str, *, queue: str = "analysis", waits_for: tuple[str, ...] = (), settle_s: float = 0
) -> Callable[[Handler], Handler]:
    """Declares a handler, which must be safe to run twice and may raise `InputError` to fail.

    The job starts only when its study has no unfinished job of the `waits_for` kinds, and
    `settle_s` after it was last asked for. Together they turn a burst of requests into one run.
    """

    def declare(handler: Handler) -> Handler:
        _kinds[name] = Kind(handler, queue, waits_for, settle_s)
        return handler

    return declare


@cache
def all_kinds() -> dict[str, Kind]:
    modules_named("jobs")
    return _kinds
