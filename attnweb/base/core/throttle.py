"""Counts attempts in Redis, which all web servers share, or else in this process's memory."""

import functools
import hashlib
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

logger = logging.getLogger(__name__)

RECONNECT_ONCE = Retry(NoBackoff(), 1)


@dataclass(frozen=True)
class Limit:
    """At most `most` attempts in the `window_s` that start with the first one."""

    name: str
    most: int
    window_s: int

    def spend(self, *who: Any) -> bool:
        """Counts one attempt, and says whether it is within the limit."""
        key = self._key(who)

        def shared(redis: Redis) -> int:
            together = redis.pipeline()
            together.set(key, 0, ex=self.window_s, nx=True)
            together.incr(key)
            return together.execute()[1]

        return _counted(shared, lambda: self._count_locally(key)) <= self.most

    def used_up(self, *who: Any) -> bool:
        key = self._key(who)
        return int(_counted(lambda redis: redis.get(key), lambda: cache.get(key)) or 0) >= self.most

    def forgive(self, *who: Any) -> None:
        key = self._key(who)
        _counted(lambda redis: redis.delete(key), lambda: cache.delete(key))

    def refusal(self, request: HttpRequest) -> HttpResponse:
        response = render(request, "429.html", {"minutes": -(-self.window_s // 60)}, status=429)
        response["Retry-After"] = self.window_s
        return response

    def _key(self, who: Any) -> str:
        # Hashed, since it holds addresses, user names and the secrets of links.
        return f"{self.name}:{hashlib.sha256(repr(who).encode()).hexdigest()}"

    def _count_locally(self, key: str) -> int:
        if cache.add(key, 1, self.window_s):
            return 1
        try:
            return cache.incr(key)
        except ValueError:  # The window ended between the two calls.
            return self._count_locally(key)


def address_of(request: HttpRequest) -> str:
    """Behind the HTTPS proxy, the web server has put the client's own address here."""
    return request.META.get("REMOTE_ADDR", "")


def _counted(shared: Callable[[Redis], Any], local: Callable[[], Any]) -> Any:
    if settings.REDIS_URL:
        try:
            return shared(_redis(settings.REDIS_URL))
        except RedisError as error:
            logger.warning("Rate limits are counted locally while Redis is down: %s", error)
    return local()


# Django's Redis cache builds a client for every call, which costs more than a whole chunk.
@functools.cache
def _redis(url: str) -> Redis:
    return Redis.from_url(url, socket_connect_timeout=1, socket_timeout=1, retry=RECONNECT_ONCE)
