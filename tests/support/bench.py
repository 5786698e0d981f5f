"""A labelled study, and a search for what a withdrawal must not leave."""

import csv
import io

from django.apps import apps

from attnweb.study.videos.models import Segment
from tests.support.jobs import drain

# The labels that `files.PLANTED` deserves.
SPANS = ((0, 10, "low"), (10, 20, "high"), (20, 30, "low"))


def label(video, spans=SPANS):
    for start_s, end_s, text in spans:
        Segment.objects.create(video=video, start_s=start_s, end_s=end_s, name=text, label=text)
    return video


def start(user, route, study, **fields):
    """The address of what was created."""
    made = user.api.post(f"/api/v1/{route}/", {"study": study.pk, **fields})
    assert made.status_code == 201, made.text
    return f"/api/v1/{route}/{made.json()['id']}/"


def finish(user, route, study, **fields):
    """Its address, and what it holds once the jobs have run."""
    url = start(user, route, study, **fields)
    drain()
    return url, user.api.get(url).json()


def csv_rows(response):
    assert response["Content-Disposition"].startswith("attachment")
    return list(csv.DictReader(io.StringIO(response.text)))


def holders_of(text, media):
    """The tables and stored files in which `text` stands."""
    tables = [m.__name__ for m in apps.get_models() if text in repr(list(m.objects.values()))]
    stored = (path for path in media.rglob("*") if path.is_file())
    return tables + [path.name for path in stored if text.encode() in path.read_bytes()]
