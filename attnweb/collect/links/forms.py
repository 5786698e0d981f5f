from datetime import timedelta
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone

from attnweb.collect.links.models import MOST_PROBES, Link, Protocol
from attnweb.collect.links.services import MOST_AT_ONCE
from attnweb.study.studies.models import Study
from attnweb.study.videos.models import Video


def videos_with_files(study: Study) -> QuerySet[Video]:
    return study.videos.filter(status__in=[Video.Status.READY, Video.Status.PROCESSING])


class LinkForm(forms.Form):
    videos = forms.ModelMultipleChoiceField(
        Video.objects.none(),
        widget=forms.CheckboxSelectMultiple,
        help_text="Each participant sees one. Several are assigned at random, in balanced numbers.",
    )
    sensor = forms.ChoiceField(
        label="Do participants wear a sensor?",
        choices=[
            (Link.Sensor.NONE, "No. Any phone or computer will do, and no body signal is recorded"),
            (Link.Sensor.OFFERED, "If they have one. The others watch without"),
            (Link.Sensor.REQUIRED, "Yes. Nobody can watch without one"),
        ],
        widget=forms.RadioSelect,
        initial=Link.Sensor.NONE,
        required=False,
    )
    strap = forms.BooleanField(
        label="A heart-rate strap counts as a sensor, as an EEG headset does",
        initial=True,
        required=False,
    )
    probes = forms.IntegerField(
        label="Thought probes for each viewer",
        initial=5,
        required=False,
        min_value=0,
        max_value=MOST_PROBES,
        help_text="A probe pauses the video and asks where the viewer's mind was. Each viewer gets "
        "other times, and a short video gets fewer. With 0, the video is never interrupted.",
    )
    days = forms.IntegerField(
        label="Expires after this many days",
        required=False,
        min_value=1,
        max_value=3650,
        help_text="Left empty, it works until you revoke it.",
    )
    count = forms.IntegerField(
        label="Number of new participants", required=False, min_value=0, max_value=MOST_AT_ONCE
    )
    codes = forms.CharField(
        label="Or these participant codes",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="One a line, or with commas between. Codes such as P007, never names.",
    )

    def __init__(self, data: Any, *, study: Study) -> None:
        videos = videos_with_files(study)
        super().__init__(data, initial={"videos": videos if len(videos) == 1 else []})
        self.fields["videos"].queryset = videos  # type: ignore[attr-defined]

    def shared(self) -> dict[str, Any]:
        days = self.cleaned_data["days"]
        expires_at = timezone.now() + timedelta(days=days) if days else None
        return {
            "videos": list(self.cleaned_data["videos"]),
            "expires_at": expires_at,
            "sensor": self.cleaned_data["sensor"] or None,
            "strap": self.cleaned_data["strap"],
            "probes": self.cleaned_data["probes"] or 0,
        }

    def people(self) -> dict[str, Any]:
        codes = (code.strip() for code in self.cleaned_data["codes"].replace(",", "\n").split("\n"))
        return {"codes": list(filter(None, codes)), "count": self.cleaned_data["count"] or 0}


class ConsentForm(forms.Form):
    text = forms.CharField(
        label="Consent text",
        max_length=50_000,
        widget=forms.Textarea({"rows": 14, "class": "wide"}),
        help_text="Say who runs the study, how to reach them and how long the data is kept. "
        "A change makes a new version. Under it, each link lists what it collects.",
    )


class ProtocolForm(forms.ModelForm):
    class Meta:
        model = Protocol
        fields = ["calibration_s", "dull_clip", "engaging_clip", "replay"]

    def __init__(self, data: Any, *, instance: Protocol) -> None:
        super().__init__(data, instance=instance)
        for name in ("dull_clip", "engaging_clip"):
            field: Any = self.fields[name]
            field.empty_label, field.queryset = "Generated", videos_with_files(instance.study)
