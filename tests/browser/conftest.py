"""Chromium, pointed at the shared `site`."""

import pytest

from tests.support import files, pages


@pytest.fixture(scope="session")
def api(site):
    """The account that `page` is signed in to."""
    return site.add_user("owner")


@pytest.fixture(scope="session")
def study_zip(tmp_path_factory):
    folder = tmp_path_factory.mktemp("folders") / "lesson"
    return files.zipped(files.write_study(folder, 8, with_video=True))


@pytest.fixture(scope="session")
def scored(api, study_zip):
    """The ids of an analysed study and its video. Tests share it, so they must not change it."""
    return api.import_study(study_zip, name="Onboarding")


@pytest.fixture(scope="session", autouse=True)
def needs_chromium():
    if not pages.CHROMIUM:
        pytest.skip("Chromium is not installed (ATTNWEB_CHROMIUM)")


# Playwright keeps an event loop running, beside which Django refuses to use the database.
@pytest.fixture(scope="package")
def browser():
    with pages.chromium() as browser:
        yield browser


@pytest.fixture
def visitor(browser, site):
    """A page that is not signed in."""
    with pages.watched_page(browser, site.url) as page:
        yield page


@pytest.fixture(scope="package")
def signed_in(browser, site, api):
    """Tests share it, because a cold cache makes the first chart take seconds."""
    with pages.profile(browser, site.url) as context:
        with pages.watched_tab(context, site.url) as page:
            pages.sign_in(page, api.name)
        yield context


@pytest.fixture
def page(signed_in, site):
    with pages.watched_tab(signed_in, site.url) as page:
        yield page
