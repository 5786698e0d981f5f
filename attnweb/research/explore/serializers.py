from typing import Any

from rest_framework import serializers


def numbers(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.FloatField(), **kwargs)


class QueuedSerializer(serializers.Serializer[Any]):
    job = serializers.IntegerField()


class ExploredSerializer(serializers.Serializer[Any]):
    created_at = serializers.DateTimeField()
    simulated = serializers.BooleanField()
    n_participants = serializers.IntegerField()


class RankedBandSerializer(serializers.Serializer[Any]):
    band = serializers.CharField()
    low_hz = serializers.FloatField()
    high_hz = serializers.FloatField()
    share = serializers.FloatField(help_text="Of all the places in participants' top lists.")
    shares = numbers(help_text="The same, for each of the criteria.")


class RankedFeatureSerializer(serializers.Serializer[Any]):
    channel = serializers.CharField()
    band = serializers.CharField()
    feature = serializers.CharField()
    appearances = serializers.IntegerField(help_text="In a participant's top 10, 20, 30 or 40.")
    mean_ranks = numbers(help_text="For each of the criteria.")


class HeldOutSerializer(serializers.Serializer[Any]):
    auc = serializers.FloatField()
    balanced_accuracy = serializers.FloatField()
    intervals = serializers.DictField(child=numbers(allow_null=True))


class GammaSerializer(serializers.Serializer[Any]):
    with_gamma = HeldOutSerializer()
    without_gamma = HeldOutSerializer()
    p_value = serializers.FloatField(allow_null=True, help_text="That gamma adds accuracy.")


class FeatureRankingSerializer(ExploredSerializer):
    criteria = serializers.ListField(child=serializers.CharField())
    bands = RankedBandSerializer(many=True)
    features = RankedFeatureSerializer(many=True)
    accuracy = GammaSerializer(allow_null=True)
    problem = serializers.CharField(allow_blank=True, help_text="Why there is no accuracy.")


class LabelMapSerializer(ExploredSerializer):
    classes = serializers.ListField(child=serializers.CharField())
    n_examples = serializers.IntegerField()
    hits = serializers.ListField(
        child=serializers.ListField(child=serializers.ListField(child=serializers.IntegerField())),
        help_text="By class, row and column.",
    )
    taken_for = serializers.ListField(
        child=numbers(), allow_null=True, help_text="By true class, the share taken for each."
    )
    balanced_accuracy = serializers.FloatField(allow_null=True)
    chance = serializers.FloatField()
