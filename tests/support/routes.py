"""Every route of the site, with an address in the populated study, and how to ask it."""

import copy
import io
import json
import zipfile
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.core.cache import cache
from django.db import transaction
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from attnweb.base.core.files import scratch_folder
from attnweb.study.teams.services import invite
from attnweb.study.uploads.services import begin_upload
from attnweb.study.viewings.intake import add_sessions
from attnweb.study.viewings.models import Recording
from tests.support import files
from tests.support.jobs import drain

# By the first part of an address, the name in `rows_of` of the row that its id stands for.
NAMED_BY = {
    "studies": "study", "protocols": "study", "videos": "video", "participants": "participant",
    "sessions": "session", "recordings": "recording", "segments": "segment", "jobs": "job",
    "questionnaires": "questionnaire", "answers": "answer", "links": "link", "visits": "visit",
    "members": "member", "invitations": "invitation", "uploads": "upload", "account": "token",
    "frozen-models": "model", "results": "result", "shared-reports": "report", "sweeps": "sweep",
    "evaluations": "evaluation", "selections": "selection", "consents": "consent",
    "observer-notes": "note", "event-analyses": "analysis", "imports": "import",
    "comments": "comment",
}  # fmt: skip


@dataclass(frozen=True)
class Route:
    name: str
    pattern: str
    arguments: tuple[str, ...]
    view: Any

    @property
    def is_api(self):
        return self.name.startswith("api:")

    @property
    def collection(self):
        return self.pattern.removeprefix("api/v1/^").split("/")[0]


def all_routes(patterns=None, prefix="", namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        pattern = prefix + str(each.pattern)
        if hasattr(each, "url_patterns"):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from all_routes(each.url_patterns, pattern, inner)
        else:
            arguments = tuple(each.pattern.regex.groupindex)
            yield Route(f"{namespace}{each.name}", pattern, arguments, each.callback)


def rows_of(study, user):
    """One row of each kind. Uploads and tokens are personal, so `user` gets their own."""
    video = study.videos.first()
    session, visit = video.sessions.first(), video.visits.last()
    if study.memberships.filter(user=user).exists():
        begin_upload(study=study, user=user, name="own.mp4", size=8)
    return {
        "study": study,
        "video": video,
        "participant": session.participant,
        "session": session,
        "recording": session.recordings.get(),
        "segment": video.segments.first(),
        "job": study.jobs.first(),
        "questionnaire": study.questionnaires.get(),
        "answer": video.submissions.first(),
        "link": visit.link,
        "visit": visit,
        "member": study.memberships.last(),
        "invitation": study.invitations.first(),
        "upload": study.uploads.filter(user=user).first() or study.uploads.first(),
        "token": user.tokens.get(),
        "model": study.saved_models.get(),
        "result": study.results.get(method="default"),
        "report": study.shared_reports.get(),
        "evaluation": study.bench_runs.get(kind="evaluation"),
        "sweep": study.bench_runs.get(kind="sweep"),
        "selection": study.bench_runs.get(kind="thresholds"),
        "consent": visit.consent,
        "note": visit.notes.get(),
        "analysis": study.event_analyses.get(),
        "import": study.imports.get(),
        "comment": video.comments.get(),
    }


def unconfirmed_table(study):
    """A recording that waits for its columns to be confirmed, on the study's other video."""
    video = study.videos.last()
    if not video.sessions.exists():
        with scratch_folder() as folder:
            (folder / "bare.csv").write_text("\n".join(f"{uv:.2f}" for uv in files.viewer_uv(1)))
            code = study.participants.last().code
            add_sessions(video=video, files=[folder / "bare.csv"], code=code, video_start_s=40)
        drain()
    return Recording.objects.get(session__video=video)


class Addresses:
    """Fills in a route's arguments, and the query that it needs to have something to show."""

    def __init__(self, study, user):
        table, rows = unconfirmed_table(study), rows_of(study, user)
        self.ids = ids = {name: row.pk for name, row in rows.items()}
        owner = study.memberships.first().user
        invited = invite(study=study, by=owner, role="designer", site_url="http://localhost")
        self.usual = {
            "study": study.pk, "session_pk": ids["session"], "segment_pk": ids["segment"],
            "link_pk": ids["report"], "run_pk": ids["evaluation"], "analysis_pk": ids["analysis"],
            "number": 1, "run": "later", "name": "figures", "table": "power",
            "start_s": 15, "end_s": 16,
            "token": rows["visit"].token, "secret": invited.link.split("/")[-2],
            "uidb64": urlsafe_base64_encode(str(user.pk).encode()),
        }  # fmt: skip
        self.special = {
            "accounts:reset-confirm": {"token": default_token_generator.make_token(user)},
            "reports:shared": {"token": rows["report"].token},
            "reports:clip": {"token": rows["report"].token, "video_pk": ids["video"]},
            "core:manual-picture": {"name": "screenshot"},
            "core:manual-page": {"page": "lanes"},
            "live:consent": {"token": rows["link"].token},
            "live:withdraw": {"token": rows["visit"].withdrawal_token},
            "viewings:confirm": {"pk": table.pk},
            "api:recording-confirm": {"pk": table.pk},
            "api:video-matches-matches": {"pk": study.videos.last().pk},
            "comparisons:match": {"pk": study.videos.last().pk},
            "live:media": {"name": "video"},
            "api:selection-table": {"name": "recordings"},
        }
        pair = f"?first={ids['evaluation']}&second={ids['sweep']}"
        self.queries = {
            "api:video-moments-frame": "?second=15",
            "api:video-comparison-comparison": "?group=group=odd",
            "api:study-bench-comparison": pair,
            "api:upload-parts": "?offset=0",
            "bench:compare": pair,
            "comparisons:compare": "?group=group=odd",
        }

    def arguments(self, route):
        known = dict(self.usual)
        if "pk" in route.arguments:
            known["pk"] = self.ids[NAMED_BY[route.collection]]
        known |= self.special.get(route.name, {})
        return {name: known[name] for name in route.arguments}

    def of(self, route):
        return reverse(route.name, kwargs=self.arguments(route)) + self.queries.get(route.name, "")


@contextmanager
def rolled_back():
    """Files outlive it too, since they are only ever deleted on commit."""
    cache.clear()
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def ask(client, method, address, form=None):
    """The response, with its bytes as `body`. The site and the client stay as they were."""
    cookies, body = copy.deepcopy(client.cookies), encode_multipart(BOUNDARY, form or {})
    with rolled_back():
        response = client.generic(method, address, body, MULTIPART_CONTENT)
        if response.status_code == 415:
            response = client.generic(method, address, json.dumps(form), "application/json")
        response.body = response.getvalue()
    client.cookies = cookies
    return response


def files_in(response):
    """Names and contents: the members of a zip, or else the body under no name."""
    if not (response.get("Content-Type") == "application/zip" and response.body):
        return {"": response.body}
    with zipfile.ZipFile(io.BytesIO(response.body)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
