from typing import Any

from django import forms

from analysis.errors import InputError
from analysis.evaluation.wording import in_todays_words
from analysis.methods.method import Method, rules
from analysis.methods.setting import Rule
from attnweb.research.bench.catalogue import catalogue
from attnweb.research.bench.tuning import preset_of
from attnweb.research.bench.values import grid_text, parse_grid, parse_value, written
from attnweb.research.bench.wording import TITLES, settings_text
from attnweb.study.studies.models import Study
from attnweb.study.studies.settings import Settings, settings_of

# The suggested sweeps whose settings only some methods use.
SUITED_METHOD = {"Gradient depth": "gf", "Statistics": "gf", "Neighbours": "gf"}
# Each group of the settings form starts at one setting, and runs up to the next group.
GROUPS = {
    "all_eeg": "Signals and cleaning",
    "window_s": "Epochs",
    "families": "Features",
    "epochs_averaged": "Scaling and selection",
    "target": "Learning",
    "steady_s": "Smoothing and baseline",
    "most_channels": "Several channels",
}


class ChoiceForm(forms.Form):
    """Which settings to work with."""

    method = forms.ChoiceField(required=False)
    channels = forms.CharField(
        required=False,
        max_length=400,
        help_text="Such as Fp1,Fp2. Left empty, the method picks them.",
    )

    def __init__(self, *args: Any, study: Study, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own = settings_text(Settings(settings_of(study).method_settings, []))
        presets = [(name, name) for name in catalogue()["presets"]]
        self.offer("method", [("", f"This study's settings ({own})"), *presets])
        self.fields["channels"].initial = study.channels

    def offer(self, name: str, choices: list[tuple[str, str]]) -> None:
        self.fields[name].choices = choices  # type: ignore[attr-defined]


class EvaluationForm(ChoiceForm):
    scheme = forms.ChoiceField(
        label="What is held out", widget=forms.RadioSelect, initial="participants"
    )
    shuffled_epochs = forms.BooleanField(
        label="Also shuffle epochs (leaks)",
        required=False,
        help_text="Only to compare with publications that shuffle. The figure comes out too high.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        schemes = catalogue()["schemes"]
        self.offer(
            "scheme", [(name, in_todays_words(scheme["title"])) for name, scheme in schemes.items()]
        )


class SweepForm(ChoiceForm):
    grid = forms.CharField(
        label="Values to try",
        max_length=20_000,
        widget=forms.Textarea(attrs={"rows": 5, "spellcheck": "false"}),
        help_text="One setting a line, such as “window_s: 1, 2, 4”. Every combination is tried.",
    )
    by = forms.ChoiceField(
        label="The winner has the best", choices=list(TITLES.items()), initial="balanced_accuracy"
    )

    def clean_grid(self) -> dict[str, list[Any]]:
        try:
            return parse_grid(self.cleaned_data["grid"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def suggestions(self) -> list[dict[str, str]]:
        return [
            {"title": title, "grid": grid_text(grid), "method": SUITED_METHOD.get(title, "")}
            for title, grid in catalogue()["grids"].items()
        ]


class MethodForm(forms.Form):
    """One field for each setting. `Method` has the last word on their values."""

    def __init__(self, *args: Any, method: Method, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own, preset = method.settings(), preset_of(method.name).settings()
        for name, rule in rules().items():
            changed = f" The preset has {written(preset[name])}." * (own[name] != preset[name])
            self.fields[name] = _field(rule, own[name], label=name, help_text=rule.help + changed)
        self.method = method

    def clean(self) -> dict[str, Any]:
        for name, rule in rules().items():
            if name in self.cleaned_data and isinstance(rule.default, tuple):
                self.cleaned_data[name] = self._listed(name, rule, self.cleaned_data[name])
        return self.cleaned_data

    def _listed(self, name: str, rule: Rule, value: Any) -> Any:
        """Check boxes lose a list's order, and saving must not change what nobody touched."""
        if rule.limits:
            return parse_value(name, value.replace(",", "+"))
        before = getattr(self.method, name)
        return before if set(before) == set(value) else value

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        groups: list[tuple[str, list[forms.BoundField]]] = []
        for field in self:
            if field.name in GROUPS or not groups:
                groups.append((GROUPS.get(field.name, "General"), []))
            groups[-1][1].append(field)
        return groups


def _field(rule: Rule, value: Any, **words: Any) -> forms.Field:
    choices = [(name, name) for name in rule.choices]
    if isinstance(rule.default, bool):
        return forms.BooleanField(required=False, initial=value, **words)
    if isinstance(rule.default, tuple):
        if rule.limits:
            return forms.CharField(initial=", ".join(map(str, value)), max_length=200, **words)
        boxes = forms.CheckboxSelectMultiple
        return forms.MultipleChoiceField(choices=choices, widget=boxes, initial=value, **words)
    if not rule.limits:
        return forms.ChoiceField(choices=choices, initial=value, **words)
    number: Any = forms.IntegerField if isinstance(rule.default, int) else forms.FloatField
    return number(min_value=rule.limits[0], max_value=rule.limits[1], initial=value, **words)
