"""One real `attnweb serve`, with its worker, and one Chromium for all the browser tests."""

import pytest

from tests.support import files, pages
from tests.support.site import Site


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    if not pages.CHROMIUM:
        pytest.skip("Chromium is not installed (ATTNWEB_CHROMIUM)")
    with Site(tmp_path_factory.mktemp("home")) as site:
        yield site.serve()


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


# Playwright keeps an event loop running, beside which Django refuses to use the database.
@pytest.fixture(scope="module")
def browser(site):
    with pages.chromium() as browser:
        yield browser


@pytest.fixture
def visitor(browser, site):
    """A page that is not signed in."""
    with pages.watched_page(browser, site.url) as page:
        yield page


@pytest.fixture
def page(browser, site, api):
    with pages.watched_page(browser, site.url) as page:
        pages.sign_in(page, api.name)
        yield page
