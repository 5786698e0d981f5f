import pytest

from attnweb.base.core.files import store
from attnweb.collect.links.consents import set_consent
from attnweb.collect.links.wording import DEFAULT_CONSENT
from attnweb.study.videos.models import Video


@pytest.fixture
def add_film(study):
    def add(name, **fields):
        file = store(name.encode(), study_id=study.pk)
        ready = {"status": Video.Status.READY, "content_type": "video/mp4", "duration_s": 300}
        return study.videos.create(name=name, original=file, **ready | fields)

    return add


@pytest.fixture
def film(add_film):
    return add_film("Ladders")


@pytest.fixture
def details():
    return {"organiser": "Safety team", "contact": "safety@example.org", "retention": "12 months"}


@pytest.fixture
def consent(study, details):
    return set_consent(study=study, text=DEFAULT_CONSENT, **details)


@pytest.fixture
def invite(owner, study):
    """Posts the Invite page's form as it is first shown, with these changes."""

    def post(query="", **changes):
        address = f"/studies/{study.pk}/links/{query}"
        form = owner.web.get(address).context["form"]
        shown = {field.name: field.value() for field in form if field.value() is not None}
        return owner.web.post(address, shown | changes, follow=True)

    return post
