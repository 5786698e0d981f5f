from typing import Any

from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from analysis.audience.captions import write_vtt
from analysis.audience.content.observations import OBSERVATION_COLUMNS, observation_rows
from analysis.audience.tables import MOMENT_COLUMNS, moment_rows, weighed_tables
from attnweb.answers.moments import serializers as shapes
from attnweb.answers.moments import services
from attnweb.answers.moments.findings import findings_of, weighed_of
from attnweb.answers.moments.frames import frames_of
from attnweb.answers.moments.observed_serializers import ObservationsSerializer
from attnweb.answers.moments.observing import content_of, state_of
from attnweb.answers.moments.serializers import FrameQuery, MomentsSerializer
from attnweb.answers.moments.telling import tell
from attnweb.base.core.api import JSON_OR_CSV, AnyFile, csv_response, query_of
from attnweb.scoring.results import routes
from attnweb.study.uploads.requests import FileFields, api_files


class VideoMoments(routes.AudienceViewSet):
    @routes.table_schema(MomentsSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def moments(self, request: Request, pk: str) -> HttpResponseBase:
        """The peaks and dips that the audience shares, and how far the curve can be trusted."""
        selection, _ = self.selected()
        if routes.wants_csv(request):
            rows = moment_rows(selection.name, findings_of(selection)[0])
            name = routes.file_name(selection.video, "moments.csv")
            return csv_response(MOMENT_COLUMNS, rows, name=name)
        return Response(MomentsSerializer(routes.described(selection) | tell(selection)).data)

    @routes.table_schema(shapes.FindingsSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def findings(self, request: Request, pk: str) -> HttpResponseBase:
        """What stands out in the lanes beside the score."""
        return self._part("findings", shapes.FindingsSerializer)

    @routes.table_schema(shapes.ReliabilitiesSerializer)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def reliability(self, request: Request, pk: str) -> HttpResponseBase:
        """For each lane, how far its viewers agree."""
        return self._part("reliability", shapes.ReliabilitiesSerializer)

    @routes.table_schema(ObservationsSerializer, query=None)
    @action(detail=True, renderer_classes=JSON_OR_CSV)
    def observations(self, request: Request, pk: str) -> HttpResponseBase:
        """Still pictures, silences and fast speech that stand out. It needs no viewers."""
        video = self.get_object()
        content = content_of(video)
        if routes.wants_csv(request):
            rows = observation_rows(video.name, content.observations)
            name = routes.file_name(video, "observations.csv")
            return csv_response(OBSERVATION_COLUMNS, rows, name=name)
        about = {"video": video.name, "simulated": video.study.simulated, "state": state_of(video)}
        found = {"observations": content.observations, "notes": content.notes}
        return Response(ObservationsSerializer(about | found).data)

    def _part(self, table: str, shape: Any) -> HttpResponseBase:
        selection, _ = self.selected()
        if routes.wants_csv(self.request):
            header, rows = weighed_tables(selection.name, weighed_of(selection)[0])[table]
            return csv_response(
                header, rows, name=routes.file_name(selection.video, f"{table}.csv")
            )
        return Response(shape(routes.described(selection) | tell(selection)).data)

    @routes.file_schema("image/jpeg", query=FrameQuery)
    @action(detail=True, content_negotiation_class=AnyFile)
    def frame(self, request: Request, pk: str) -> HttpResponse:
        """A small picture of one second of the video."""
        video, second = self.get_object(), query_of(FrameQuery, request)["second"]
        jpeg = frames_of(video, [second]).get(second)
        if jpeg is None:
            raise exceptions.NotFound(f"{video} has no picture at {second} s.")
        headers = {"Cache-Control": "private, max-age=3600"}
        return HttpResponse(jpeg, content_type="image/jpeg", headers=headers)

    @routes.file_schema("text/vtt", query=None)
    @action(detail=True, content_negotiation_class=AnyFile)
    def captions(self, request: Request, pk: str) -> HttpResponse:
        """The video's captions, as WebVTT."""
        video = self.get_object()
        if not (cues := services.cues_of(video)):
            raise exceptions.NotFound(f"{video} has no captions.")
        return HttpResponse(write_vtt(cues), content_type="text/vtt; charset=utf-8")

    @extend_schema(request=FileFields, responses={204: None})
    @captions.mapping.post
    def set_captions(self, request: Request, pk: str) -> Response:
        """Adds or replaces the captions, from an SRT or WebVTT file."""
        video, sent = self.get_object(), FileFields(data=request.data, context={"request": request})
        sent.is_valid(raise_exception=True)
        with api_files(sent, video.study) as files:
            services.set_captions(video=video, files=files)
        return Response(status=204)

    @extend_schema(responses={204: None})
    @captions.mapping.delete
    def remove_captions(self, request: Request, pk: str) -> Response:
        """Removes the captions."""
        services.remove_captions(video=self.get_object())
        return Response(status=204)


def register(router: BaseRouter) -> None:
    router.register("videos", VideoMoments, basename="video-moments")
