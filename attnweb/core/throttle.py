"""Counts attempts in Redis, which all web servers share, or else in this process's memory."""

import hashlib
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.cache import BaseCache, caches
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from redis import RedisError

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Limit:
    """At most `most` attempts in the `window_s` that start with the first one."""

    name: str
    most: int
    window_s: int

    def spend(self, *who: Any) -> bool:
        """Counts one attempt, and says whether it is within the limit."""
        return _counters(lambda cache: self._count(cache, self._key(who))) <= self.most

    def used_up(self, *who: Any) -> bool:
        return _counters(lambda cache: cache.get(self._key(who), 0)) >= self.most

    def forgive(self, *who: Any) -> None:
        _counters(lambda cache: cache.delete(self._key(who)))

    def refusal(self, request: HttpRequest) -> HttpResponse:
        response = render(request, "429.html", {"minutes": -(-self.window_s // 60)}, status=429)
        response["Retry-After"] = self.window_s
        return response

    def _key(self, who: Any) -> str:
        # Hashed, since it holds addresses, user names and the secrets of links.
        return f"{self.name}:{hashlib.sha256(repr(who).encode()).hexdigest()}"

    def _count(self, cache: BaseCache, key: str) -> int:
        if cache.add(key, 1, self.window_s):
            return 1
        try:
            return cache.incr(key)
        except ValueError:  # The window ended between the two calls.
            return self._count(cache, key)


def address_of(request: HttpRequest) -> str:
    """Behind the HTTPS proxy, the web server has put the client's own address here."""
    return request.META.get("REMOTE_ADDR", "")


def _counters(use: Callable[[BaseCache], Any]) -> Any:
    try:
        return use(caches["shared"])
    except RedisError as error:
        logger.warning("Rate limits are counted locally while Redis is down: %s", error)
        return use(caches["default"])
