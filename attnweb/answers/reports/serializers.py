from typing import Any

from rest_framework import serializers

from attnweb.answers.comparisons.serializers import ComparisonQuery
from attnweb.answers.reports.models import SharedReport
from attnweb.base.core.addresses import full_address
from attnweb.base.core.api import FiniteFloat
from attnweb.scoring.results.serializers import SelectionQuery
from attnweb.study.studies.scoped_api import ScopedSerializer


class ReportQuery(ComparisonQuery):
    smooth_s = None  # type: ignore[assignment]
    compare = serializers.BooleanField(
        default=False,
        help_text="Adds a second side, chosen as for `comparison/`. The older video comes first.",
    )


class ChartQuery(ComparisonQuery):
    compare = serializers.BooleanField(default=False, help_text="Draws a comparison instead.")
    image = serializers.ChoiceField(["png", "svg"], default="png")


class MarkersQuery(SelectionQuery):
    include = serializers.ChoiceField(
        ["comments", "to_fix", "moments", "all"],
        required=False,
        help_text="By default the team's comments, or the moments if there is no comment.",
    )
    editor = serializers.ChoiceField(
        ["resolve", "premiere"],
        default="resolve",
        help_text="An EDL for DaVinci Resolve, or Final Cut Pro 7 XML for Premiere Pro.",
    )
    fps = FiniteFloat(
        required=False,
        min_value=1,
        max_value=240,
        help_text="The frame rate of the editor's timeline; by default one that suits the video.",
    )
    start = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=20,
        help_text="The timecode at which the timeline starts, with a semicolon if it is "
        "drop-frame. By default 01:00:00:00 for Resolve, and 00:00:00:00 for Premiere.",
    )


class SharedReportSerializer(ScopedSerializer):
    url = serializers.SerializerMethodField()

    class Meta:
        model = SharedReport
        fields = [
            "id", "study", "video", "note", "url", "created_at", "shows_comments", "plays_moments",
        ]  # fmt: skip

    def get_url(self, link: SharedReport) -> str:
        request: Any = self.context["request"]
        return full_address(request, link.get_absolute_url())
