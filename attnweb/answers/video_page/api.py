from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import BaseRouter

from attnweb.answers.video_page.story import story_of
from attnweb.scoring.results.routes import ViewerViewSet
from attnweb.scoring.results.serializers import Figure


class RemarkSerializer(serializers.Serializer[Any]):
    question = serializers.CharField(help_text="Empty for an observer's note.")
    text = serializers.CharField()
    start_s = Figure(help_text="Null if it is about no one part of the video.")
    end_s = Figure()


class StorySerializer(serializers.Serializer[Any]):
    notes = RemarkSerializer(many=True)
    words = RemarkSerializer(many=True)


class SessionStory(ViewerViewSet):
    @extend_schema(responses=StorySerializer)
    @action(detail=True)
    def story(self, request: Request, pk: str) -> Response:
        """The observer's notes and the viewer's own words, on the video's clock."""
        return Response(StorySerializer(story_of(self.get_object())).data)


def register(router: BaseRouter) -> None:
    router.register("sessions", SessionStory, basename="session-story")
