"""Chromium, and the checks that every page must pass."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from tests.support.site import PASSWORD

NAMES = (os.environ.get("ATTNWEB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["background-networking", "component-update", "sync", "quic", "gpu"]
PHONE = {"width": 375, "height": 720}


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    flags = [*(f"--disable-{name}" for name in QUIET), "--autoplay-policy=no-user-gesture-required"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser
        browser.close()


@contextmanager
def watched_page(browser, url):
    """A page that fails on a script error, a blocked resource, a 500 or another origin."""
    context = browser.new_context(base_url=url, viewport={"width": 1280, "height": 900})
    context.set_default_timeout(60_000)
    faults, own = [], (url, "blob:", "data:")
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda m: "Content Security Policy" in m.text and faults.append(m.text))
    context.on("request", lambda r: r.url.startswith(own) or faults.append(f"Loaded {r.url}"))
    context.on("response", lambda r: r.status == 500 and faults.append(f"500 at {r.url}"))
    try:
        yield context.new_page()
    finally:
        context.close()
    assert not faults


def sign_in(page, name, password=PASSWORD):
    page.goto("/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Sign out").wait_for()


def audit(page, name):
    """No serious accessibility violation, and no sideways scrolling on a phone.

    With ATTNWEB_SCREENSHOTS set to a folder, it also saves the page there as `name`.
    """
    from axe_playwright_python.sync_playwright import Axe

    _screenshot(page, name)
    serious = [
        (found["id"], [node["html"][:160] for node in found["nodes"][:3]])
        for found in Axe().run(page).response["violations"]
        if found["impact"] in ("serious", "critical")
    ]
    assert not serious, page.url
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    page.wait_for_function(
        "() => document.documentElement.scrollWidth <= innerWidth", timeout=15_000
    )
    _screenshot(page, f"{name}-phone")
    page.set_viewport_size(size)


def _screenshot(page, name):
    if folder := os.environ.get("ATTNWEB_SCREENSHOTS"):
        page.wait_for_timeout(400)
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
