from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from attnweb.answers.comparisons import matching
from attnweb.base.core.api import FiniteFloat, body_of
from attnweb.study.studies.models import Role
from attnweb.study.studies.scoped_api import ScopedViewSet
from attnweb.study.videos.models import Video


class AcceptedMatchSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    old_start_s = FiniteFloat()
    old_end_s = FiniteFloat()
    start_s = FiniteFloat(allow_null=True, help_text="In the new cut. Null with no clear match.")
    end_s = FiniteFloat(allow_null=True)


class MatchSerializer(AcceptedMatchSerializer):
    change = serializers.CharField(
        help_text="`same`, `shorter`, `longer`, `changed` (a guess, to be checked) or `none`."
    )
    segment = serializers.IntegerField(
        source="saved.pk", allow_null=True, help_text="The new cut's segment of this name."
    )


class ProposalSerializer(serializers.Serializer[Any]):
    previous_cut = serializers.IntegerField(source="previous_cut.pk")
    status = serializers.CharField(help_text="`working`, `ready` or `failed`.")
    related = serializers.BooleanField(help_text="Whether the two cuts have much in common.")
    matches = MatchSerializer(many=True)


class AcceptanceSerializer(serializers.Serializer[Any]):
    matches = AcceptedMatchSerializer(
        many=True, required=False, help_text="Left out, every proposed match is accepted."
    )


class VideoMatches(ScopedViewSet):
    model = Video
    read_role = write_role = Role.DESIGNER

    @extend_schema(responses=ProposalSerializer)
    @action(detail=True)
    def matches(self, request: Request, pk: str) -> Response:
        """Where the previous cut's segments, or else its dips and scenes, lie in this cut."""
        proposal = matching.propose(self.get_object(), user=request.user)
        return Response(ProposalSerializer(proposal).data)

    @extend_schema(request=AcceptanceSerializer, responses=ProposalSerializer)
    @matches.mapping.post
    def accept_matches(self, request: Request, pk: str) -> Response:
        """Saves matches as segments of the same name in both cuts. Labels are not copied."""
        video, sent = self.get_object(), body_of(AcceptanceSerializer, request)
        if "matches" in sent:
            matching.accept(video, [matching.Match(**each) for each in sent["matches"]])
        else:
            matching.accept_all(video, user=request.user)
        return self.matches(request, pk)
