import pytest

from attnweb.base.core.files import store
from attnweb.collect.links.services import create_link
from attnweb.study.videos.models import Video
from tests.support import files
from tests.support.visits import Person


@pytest.fixture
def add_film(study):
    """Adds a playable video. No test here plays it, so its file holds only its name."""

    def add(name, study=study):
        file = store(name.encode(), study_id=study.pk)
        ready = {"status": Video.Status.READY, "content_type": "video/mp4"}
        return study.videos.create(name=name, duration_s=files.VIDEO_S, original=file, **ready)

    return add


@pytest.fixture
def film(add_film):
    return add_film("Ladders")


@pytest.fixture
def link(study, film):
    return create_link(study=study, videos=[film])


@pytest.fixture
def person(link):
    return Person(link)
