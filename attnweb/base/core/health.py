"""What `/healthz` says. An app adds facts with `check()` in its module `health_checks`."""

from typing import Any

from attnweb.base.core.discovery import modules_named


def report() -> dict[str, Any]:
    facts: dict[str, Any] = {}
    for module in modules_named("health_checks"):
        facts |= module.check()
    return {"ok": "down" not in facts.values()} | facts
