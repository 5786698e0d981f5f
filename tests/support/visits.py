"""A participant who speaks to the site as their page would, without a browser."""

import json
import re

import numpy as np
from django.test import Client

from attnweb.collect.live.models import Visit
from tests.support import files, live

# Fit check, dull clip, engaging clip, and then the video.
CALIBRATION = [[12_000, "low", 2000], [22_000, "high", 12_000]]
VIDEO_AT_S = 23


class Person:
    def __init__(self, link, query="", web=None):
        self.web, address = web or Client(enforce_csrf_checks=True), link.get_absolute_url() + query
        page = self.web.get(address).text
        self.form = dict(re.findall(r'type="hidden" name="(\w+)" value="(.*?)"', page))
        self.base = self.web.post(address, self.form | {"agree": "on"}).url

    @property
    def visit(self):
        return Visit.objects.get(token=self.base.split("/")[-2])

    def put(self, entry, query=""):
        url = f"{self.base}chunks/{entry['run']}/{entry['number']}/{query}"
        return self.web.put(url, json.dumps(entry), content_type="application/json")

    def send(self, entries):
        assert {self.put(entry).status_code for entry in entries} == {204}
        return self

    def finish(self):
        assert self.web.post(f"{self.base}finish/").status_code == 204
        return self


def whole_viewing(seed=1, *, own=False):
    """The simulated stream of a viewer of `files.VIDEO`, and its chunks."""
    engagement = np.concatenate([np.repeat([0.0, 1.0], [12, 11]), files.PLANTED, [0]])
    stream = None if own else live.mindwave(engagement, seed)
    events = CALIBRATION + live.played(VIDEO_AT_S, 0, files.VIDEO_S, "ended")
    entries = live.chunks_of(stream, events)
    for second, entry in enumerate(entries):
        watching = {"stage": "video", "done": ["low", "high"], "playing": True}
        entry["state"] = (
            watching | {"video_s": second + 1 - VIDEO_AT_S}
            if second >= VIDEO_AT_S
            else {"stage": "low" if second < 13 else "high"}
        )
    return stream, entries
