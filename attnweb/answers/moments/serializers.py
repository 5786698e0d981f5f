from typing import Any

from rest_framework import serializers

from analysis.audience.evidence.weighing import VERDICTS
from attnweb.answers.moments.observed_serializers import ObservedSerializer
from attnweb.scoring.results.serializers import DescribedSerializer, Figure
from attnweb.study.videos.models import LONGEST_S


class FrameQuery(serializers.Serializer[Any]):
    second = serializers.IntegerField(min_value=0, max_value=LONGEST_S)


class FrameSerializer(FrameQuery):
    url = serializers.CharField()


class EvidenceSerializer(serializers.Serializer[Any]):
    lane = serializers.CharField()
    verdict = serializers.CharField(help_text=f"One of {', '.join(VERDICTS)}.")
    effect = Figure(help_text="Against that lane's usual level, in its own unit.")
    n_agree = serializers.IntegerField(help_text="Viewers who did it, said it or went that way.")
    n_viewers = serializers.IntegerField()


class MomentSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["peak", "dip"])
    start_s = serializers.IntegerField()
    end_s = serializers.IntegerField()
    effect = Figure(help_text="The signed distance from the video's own level.")
    p_value = Figure(help_text="Corrected for searching the whole video.")
    n_agree = serializers.IntegerField(help_text="Viewers on this side of their own level.")
    n_viewers = serializers.IntegerField()
    warnings = serializers.ListField(child=serializers.CharField())
    title = serializers.CharField()
    during = serializers.CharField(help_text="Names the segment that it lies in, if any.")
    description = serializers.CharField()
    spoken = serializers.CharField(help_text="The captions of its span.")
    frames = FrameSerializer(many=True)
    on_drift = serializers.BooleanField(help_text="The level follows a slow change.")
    sentence = serializers.CharField(help_text="What all lanes show here.")
    evidence = EvidenceSerializer(many=True)
    comments = serializers.ListField(
        child=serializers.CharField(), help_text="With I'm lost. Empty for designers."
    )
    observed = ObservedSerializer(help_text="What was going on in the video, and things to try.")


class FindingSerializer(MomentSerializer):
    lane = serializers.CharField()
    kind = serializers.CharField(help_text="`rise` or `fall`.")  # type: ignore[assignment]
    effect = Figure(help_text="Against the lane's usual level, in its own unit.")
    p_value = Figure(help_text="Corrected for searching the whole video, in every lane.")
    n_agree = serializers.IntegerField(help_text="Viewers who did it, said it or went that way.")


class ReliabilitySerializer(serializers.Serializer[Any]):
    lane = serializers.CharField()
    title = serializers.CharField()
    n = serializers.IntegerField(allow_null=True, help_text="Viewers. Null for imported retention.")
    reliability = Figure(help_text="Split-half, stepped up by Spearman-Brown.")
    p_value = Figure(help_text="Of viewers' sharing this much by chance, in this lane alone.")
    description = serializers.CharField()


class ReliabilitiesSerializer(DescribedSerializer):
    lanes = ReliabilitySerializer(many=True)


class ProbeCheckSerializer(serializers.Serializer[Any]):
    n = serializers.IntegerField(help_text="Scored viewers who gave both answers; 0 if too few.")
    auc = Figure(help_text="How well the score told on the video from elsewhere, within people.")
    lower = Figure()
    upper = Figure()
    description = serializers.CharField()


class DriftSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="`settling`, at the start, or `trend`.")
    start_s = serializers.IntegerField()
    end_s = serializers.IntegerField()
    change = Figure(help_text="The fitted score at its end less that at its start.")
    p_value = Figure(help_text="Of Student's test over viewers.")
    n_agree = serializers.IntegerField(help_text="Viewers who moved that way.")
    n_viewers = serializers.IntegerField()
    title = serializers.CharField()
    description = serializers.CharField()


class TrustSerializer(serializers.Serializer[Any]):
    n_viewers = serializers.IntegerField()
    can_find_moments = serializers.BooleanField(help_text="False if too few viewers count.")
    reliability = Figure(help_text="Split-half, stepped up by Spearman-Brown.")
    more_viewers = serializers.IntegerField(allow_null=True, help_text="For a reliability of 0.8.")
    calibration_auc = Figure(
        help_text="Like `calibration_check`, but a viewer with one span a state counts with halves "
        "of it. That flatters: two recordings of the same state score about 0.65."
    )
    n_calibrated = serializers.IntegerField()
    description = serializers.CharField()
    calibration_check = Figure(
        help_text="The mean AUC on whole calibration blocks held out; 0.5 is chance."
    )
    n_checked = serializers.IntegerField(help_text="Viewers with two usable spans of each state.")
    calibration_description = serializers.CharField(help_text="Or why there is no check.")
    reliability_beyond_drift = Figure(help_text="With `drifts`, `more_viewers` goes by this.")
    n_preview = serializers.IntegerField(
        help_text="Viewers whom an unproven starter model scored. No finding rests on them."
    )


class MomentsSerializer(DescribedSerializer):
    headline = serializers.CharField()
    moments = MomentSerializer(many=True)
    trust = TrustSerializer()
    drifts = DriftSerializer(many=True, help_text="Slow changes, which are not moments.")
    findings = FindingSerializer(many=True, help_text="Those of the other lanes.")
    lanes = ReliabilitySerializer(many=True)
    probe_check = ProbeCheckSerializer(allow_null=True)


class FindingsSerializer(DescribedSerializer):
    findings = FindingSerializer(many=True)
