from typing import Any

from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.routers import BaseRouter

from analysis.audience.sound import MAX_SPEED
from attnweb.answers.reports import sound
from attnweb.base.core.api import AnyFile, download
from attnweb.scoring.results.routes import AudienceViewSet, ViewerViewSet, file_name, file_schema
from attnweb.scoring.results.serializers import CurveQuery, TraceQuery


class PseudoAudioQuery(TraceQuery):
    smooth_s = None  # type: ignore[assignment]
    speed = serializers.IntegerField(
        min_value=1, max_value=MAX_SPEED, default=MAX_SPEED, help_text="Times the video's speed."
    )
    rebuilt = serializers.BooleanField(
        default=False, help_text="Keeps only the frequencies that the method scores from."
    )


def _wav(content: bytes, video: Any, name: str) -> HttpResponse:
    return download(content, name=file_name(video, f"{name}.wav"), content_type="audio/wav")


class VideoSound(AudienceViewSet):
    needs_score = True

    @file_schema("audio/wav", query=CurveQuery)
    @action(detail=True, content_negotiation_class=AnyFile)
    def tone(self, request: Request, pk: str) -> HttpResponse:
        """A tone as long as the video, whose pitch follows the audience's curve."""
        selection, query = self.selected(CurveQuery)
        wav = sound.audience_tone(selection, smooth_s=query["smooth_s"])
        return _wav(wav, selection.video, "tone")


class SessionSound(ViewerViewSet):
    content_negotiation_class = AnyFile

    @file_schema("audio/wav", query=TraceQuery)
    @action(detail=True)
    def tone(self, request: Request, pk: str) -> HttpResponse:
        """A tone as long as the video, whose pitch follows this viewer's trace."""
        selection, trace, query = self.traced(TraceQuery)
        wav = sound.viewer_tone(selection, trace, smooth_s=query["smooth_s"])
        return _wav(wav, selection.video, f"{trace.session.participant} tone")

    @file_schema("audio/wav", query=PseudoAudioQuery)
    @action(detail=True, url_path="pseudo-audio")
    def pseudo_audio(self, request: Request, pk: str) -> HttpResponse:
        """The EEG made audible, to play beside the video at `speed` times its own."""
        selection, trace, query = self.traced(PseudoAudioQuery)
        wav = sound.pseudo_audio(trace, speed=query["speed"], rebuilt=query["rebuilt"])
        what = f"{'rebuilt' if query['rebuilt'] else 'raw'} EEG {query['speed']}x"
        return _wav(wav, selection.video, f"{trace.session.participant} {what}")


def register(router: BaseRouter) -> None:
    router.register("videos", VideoSound, basename="video-sound")
    router.register("sessions", SessionSound, basename="session-sound")
