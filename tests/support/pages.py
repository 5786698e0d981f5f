"""Chromium, and the checks that every page must pass."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

from tests.support.site import PASSWORD

NAMES = (os.environ.get("ATTNWEB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["auto-reload", "background-networking", "component-update", "sync", "quic", "gpu"]
# The address bar's hidden pop-ups cost a second for every context. Naming them replaces
# Playwright's own list, so the rest repeats those of it that affect pages or call out.
FEATURES_OFF = """WebUIOmniboxPopup WebUIOmniboxAimPopup SpareRendererForSitePerProcess
AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades PaintHolding
HttpsFirstBalancedModeAutoEnable ThirdPartyStoragePartitioning LensOverlay MediaRouter Translate
OptimizationHints NetworkTimeServiceQuerying AimEnabled PreconnectToSearch"""
# Only what is asserted on comes back, since Playwright is slow to carry large values.
SERIOUS_VIOLATIONS = """async (options) => {
  const { violations } = await axe.run({ resultTypes: ["violations"], ...options });
  return violations
    .filter((found) => ["serious", "critical"].includes(found.impact))
    .map((found) => [found.id, found.nodes.slice(0, 3).map((node) => node.html.slice(0, 160))]);
}"""
DARK_RULES = {"runOnly": ["color-contrast", "link-in-text-block"]}
PHONE = {"width": 375, "height": 720}


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    flags = [*(f"--disable-{name}" for name in QUIET), "--autoplay-policy=no-user-gesture-required"]
    flags.append(f"--disable-features={','.join(FEATURES_OFF.split())}")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=flags)
        yield browser
        browser.close()


@contextmanager
def profile(browser, url):
    """A browser context: its cookies, storage and cache."""
    with browser.new_context(base_url=url, viewport={"width": 1280, "height": 900}) as context:
        context.set_default_timeout(60_000)
        yield context


@contextmanager
def watched_tab(context, url):
    """A page that fails on a script error, a blocked resource, a 500 or another origin."""
    faults, own = [], (url, "blob:", "data:")
    watchers = {
        "weberror": lambda error: faults.append(str(error.error)),
        "console": lambda m: "Content Security Policy" in m.text and faults.append(m.text),
        "request": lambda r: r.url.startswith(own) or faults.append(f"Loaded {r.url}"),
        "response": lambda r: r.status == 500 and faults.append(f"500 at {r.url}"),
    }
    for event, watcher in watchers.items():
        context.on(event, watcher)
    try:
        yield context.new_page()
    finally:
        for page in context.pages:
            page.close()
        for event, watcher in watchers.items():
            context.remove_listener(event, watcher)
    assert not faults


@contextmanager
def watched_page(browser, url):
    """The same, in a profile of its own."""
    with profile(browser, url) as context, watched_tab(context, url) as page:
        yield page


def sign_in(page, name, password=PASSWORD):
    page.goto("/login/")
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(password)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Sign out").wait_for()


def wait_for_reload(page):
    """A page reloads itself when its study's jobs end, which would cut off a navigation."""
    page.locator("[data-activity][data-unfinished='0']").wait_for(state="attached", timeout=300_000)


def audit(page, name):
    """No serious accessibility violation, light or dark, and no sideways scrolling on a phone.

    With ATTNWEB_SCREENSHOTS set to a folder, it also saves the page there as `name`.
    """
    from axe_playwright_python.sync_playwright import Axe

    _screenshots(page, name)
    page.evaluate(Axe().axe_script)
    assert not page.evaluate(SERIOUS_VIOLATIONS, {}), page.url
    with _dark(page):
        assert not page.evaluate(SERIOUS_VIOLATIONS, DARK_RULES), f"{page.url}, in the dark"
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    page.wait_for_function(
        "() => document.documentElement.scrollWidth <= innerWidth", timeout=15_000
    )
    _screenshots(page, f"{name}-phone")
    page.set_viewport_size(size)


@contextmanager
def _dark(page):
    page.emulate_media(color_scheme="dark")
    yield
    page.emulate_media(color_scheme="light")


def _screenshots(page, name):
    if folder := os.environ.get("ATTNWEB_SCREENSHOTS"):
        page.wait_for_timeout(400)
        page.screenshot(path=Path(folder) / f"{name}.png", full_page=True)
        with _dark(page):
            page.screenshot(path=Path(folder) / f"{name}-dark.png", full_page=True)
