from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.recordings.browser.logfile import dump_log
from attnweb.base.accounts.services import user_of
from attnweb.base.core.api import AnyFile, body_of, download
from attnweb.collect.live.chunks import all_entries
from attnweb.collect.live.contact import contact_of
from attnweb.collect.live.models import Visit
from attnweb.collect.live.services import place_by_offset
from attnweb.collect.observer import notes, progress, scoring, serializers
from attnweb.collect.observer.models import Note
from attnweb.collect.observer.roster_api import StudyProgress
from attnweb.study.studies.scoped_api import ScopedViewSet


class VisitViewSet(ScopedViewSet, viewsets.ReadOnlyModelViewSet[Visit]):
    """Each person's way through a link, with the version and time of their consent."""

    model = Visit
    serializer_class = serializers.VisitSerializer
    parents = ("link", "video", "participant", "session")

    def get_queryset(self) -> Any:
        related = ("participant", "consent", "link", "video__study")
        return super().get_queryset().select_related(*related)

    @extend_schema(responses=serializers.LiveSerializer)
    @action(detail=True)
    def live(self, request: Request, pk: str) -> Response:
        """Progress, contact and the last seconds of signal."""
        visit = self.get_object()
        contact = {name: value for name, value in contact_of(visit).items() if name != "blinks_s"}
        where = {"step": visit.step, "stage": progress.stage_of(visit), "wears": visit.wears}
        position = {"video_s": visit.state.get("video_s"), "warning": progress.warning_for(visit)}
        return Response(where | position | contact)

    @extend_schema(responses=serializers.ScoreSerializer)
    @action(detail=True)
    def score(self, request: Request, pk: str) -> Response:
        """The current score, from the past alone. Null before calibration and without signal."""
        return Response(scoring.current(self.get_object()))

    @extend_schema(responses={(200, "application/jsonl"): OpenApiTypes.BINARY})
    @action(detail=True, content_negotiation_class=AnyFile)
    def log(self, request: Request, pk: str) -> HttpResponse:
        """Every chunk so far, as a recording that attnweb reads."""
        visit = self.get_object()
        name = f"{'SIMULATED-' * visit.video.study.simulated}viewing-{visit.pk}.jsonl"
        return download(dump_log(all_entries(visit)), name=name, content_type="application/jsonl")

    @extend_schema(request=serializers.OffsetSerializer)
    @action(detail=True, methods=["post"])
    def place(self, request: Request, pk: str) -> Response:
        """Places a file from the headset's own software that has no clock times, or wrong ones."""
        place_by_offset(self.get_object(), **body_of(serializers.OffsetSerializer, request))
        return self.retrieve(request)


class NoteViewSet(
    ScopedViewSet,
    mixins.ListModelMixin,
    mixins.RetrieveModelMixin,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
):
    """An observer's timed notes, and marks of on and off task."""

    model = Note
    serializer_class = serializers.NoteSerializer
    parents = ("visit", "session")

    def perform_create(self, serializer: Any) -> None:
        author = user_of(self.request)
        serializer.instance = notes.add_note(author=author, **serializer.validated_data)


def register(router: BaseRouter) -> None:
    router.register("studies", StudyProgress, basename="study-progress")
    router.register("visits", VisitViewSet, basename="visit")
    router.register("observer-notes", NoteViewSet, basename="observer-note")
