"""What the bench's routes ask for and answer with."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from rest_framework import serializers

from attnweb.research.bench import services, tuning
from attnweb.research.bench.models import SELECTING, Run
from attnweb.research.bench.wording import TITLES
from attnweb.study.studies.models import Study
from attnweb.study.studies.scoped_api import IdField, ScopedSerializer


class SettingsField(serializers.DictField):
    """By setting's name. `Method` checks the values, and quotes names in its errors."""

    def to_internal_value(self, data: Any) -> dict[str, Any]:
        values = super().to_internal_value(data)
        return {serializers.CharField().run_validation(name): values[name] for name in values}


class ChoiceSerializer(ScopedSerializer):
    """Which settings to work with."""

    method = serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        max_length=80,
        help_text="A preset from `bench/methods/`. By default the study's own settings.",
    )
    changes = SettingsField(
        write_only=True, required=False, help_text='Settings to change first, such as {"k": 5}.'
    )
    channels = serializers.CharField(
        write_only=True,
        required=False,
        allow_blank=True,
        max_length=400,
        help_text="Such as Fp1,Fp2. By default the study's.",
    )


class RunSerializer(ChoiceSerializer):
    status = serializers.ChoiceField(Run.Status.choices, read_only=True)
    progress = serializers.FloatField(read_only=True, help_text="From 0 to 1, over all its jobs.")
    error = serializers.CharField(read_only=True)
    jobs = serializers.SerializerMethodField()
    settings = serializers.DictField(source="settings.to_dict", read_only=True)
    simulated = serializers.BooleanField(source="study.simulated", read_only=True)
    outdated = serializers.SerializerMethodField(help_text="The data has changed since.")
    adopted = serializers.SerializerMethodField(help_text="The study uses what it proposes.")
    report = serializers.DictField(read_only=True, allow_null=True, help_text="Null until ready.")

    class Meta:
        model = Run
        fields = [
            "id", "study", "method", "changes", "channels", "status", "progress", "error", "jobs",
            "settings", "simulated", "outdated", "adopted", "software_version", "created_at",
            "report",
        ]  # fmt: skip
        read_only_fields = ["software_version"]

    def get_jobs(self, run: Run) -> list[int]:
        return [job.pk for job in run.jobs]

    def get_outdated(self, run: Run) -> bool:
        return bool(run.report) and run.inputs != self._inputs_of(run.study)

    @cached_property
    def _inputs_of(self) -> Callable[[Study], str]:
        """A list asks once for each study."""
        return cache(services.inputs_of)

    def get_adopted(self, run: Run) -> bool:
        return tuning.is_adopted(run)


class EvaluationSerializer(RunSerializer):
    shuffled_epochs = serializers.BooleanField(
        source="options.shuffled_epochs",
        default=False,
        help_text="Adds `leaking` to the report, beside the held-out figures.",
    )

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "shuffled_epochs"]

    def get_fields(self) -> dict[str, Any]:
        from analysis.evaluation.schemes import SCHEMES

        scheme = serializers.ChoiceField(
            [*SCHEMES], source="options.scheme", default="participants"
        )
        return super().get_fields() | {"scheme": scheme}


class SweepSerializer(RunSerializer):
    grid = SettingsField(
        source="options.grid", help_text='The values to try, such as {"window_s": [1, 2, 4]}.'
    )
    by = serializers.ChoiceField(
        list(TITLES),
        source="options.by",
        default="balanced_accuracy",
        help_text="Picks the winner.",
    )

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "grid", "by"]


class SelectionSerializer(RunSerializer):
    kind = serializers.ChoiceField([kind.value for kind in SELECTING])

    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "kind"]


class BenchTableSerializer(serializers.Serializer[Any]):
    simulated = serializers.BooleanField()
    rows = serializers.ListField(child=serializers.DictField())


class RunPairQuery(serializers.Serializer[Any]):
    first = IdField(help_text="The id of an evaluation or a sweep.")
    second = IdField(help_text="The id of another.")


class RunComparisonSerializer(serializers.Serializer[Any]):
    simulated = serializers.BooleanField()
    figures = serializers.ListField(
        child=serializers.DictField(), help_text="Second minus first, with a paired 95% interval."
    )
    participants = serializers.ListField(child=serializers.DictField())
    settings = serializers.ListField(child=serializers.DictField(), help_text="Those that differ.")
    notes = serializers.ListField(child=serializers.CharField())


class StudyMethodSerializer(serializers.Serializer[Any]):
    changes = SettingsField(
        help_text="Read, how the settings differ from the preset. Sent, the settings to change."
    )
    method = serializers.CharField(read_only=True)
    settings = serializers.DictField(read_only=True)
    frozen = serializers.BooleanField(read_only=True, help_text="A frozen model scores the study.")


class MethodCatalogueSerializer(serializers.Serializer[Any]):
    presets = serializers.DictField(child=serializers.DictField())
    settings = serializers.DictField(
        child=serializers.DictField(), help_text="Each one's `help`, and `limits` or `choices`."
    )
    schemes = serializers.DictField(child=serializers.DictField())
    grids = serializers.DictField(child=serializers.DictField(), help_text="Suggested sweeps.")
