"""The preset `default` now reads the whole headset. Studies that exist keep what it was."""

from typing import Any

from django.db import migrations, models

FIRST_DEFAULT = {
    "format": 1,
    "name": "default",
    "summary": "Band powers, weighted for each viewer by their own calibration. "
    "The most accurate EEG method.",
    "all_eeg": False,
    "any_signal": False,
    "remove_blinks": True,
    "ica_component": 0,
    "rate_hz": 0,
    "band_pass": False,
    "band_pass_filter": "butterworth",
    "remove_spikes": False,
    "spike_low_uv": -37.4,
    "spike_high_uv": 30.8,
    "window_s": 1.0,
    "step_s": 1.0,
    "hann": False,
    "families": ["bands"],
    "statistics": [
        "entropy",
        "mean square",
        "median",
        "minimum",
        "maximum",
        "mean difference",
        "maximum over mean",
        "sign changes",
    ],
    "gradient_depth": 2,
    "wavelet": "bior3.9",
    "wavelet_levels": [6, 5, 4, 3, 2, 1],
    "epochs_averaged": 1,
    "per_viewer": "centre",
    "normalise": False,
    "standardise": False,
    "reduction": "none",
    "n_kept": 40,
    "bins_averaged": 5,
    "target": "attention",
    "training_s": 0,
    "classifier": "personal",
    "k": 25,
    "penalty": 1.0,
    "n_trees": 50,
    "max_folds": 100,
    "steady_s": 6.0,
    "baseline": "double",
}


def keep_first_default(apps: Any, schema_editor: Any) -> None:
    studies = apps.get_model("studies", "Study").objects
    studies.filter(method="default", method_settings={}).update(method_settings=FIRST_DEFAULT)


def follow_the_preset(apps: Any, schema_editor: Any) -> None:
    studies = apps.get_model("studies", "Study").objects
    for study in studies.filter(method="default", frozen_model=""):
        if study.method_settings == FIRST_DEFAULT:
            studies.filter(pk=study.pk).update(method_settings={})


class Migration(migrations.Migration):
    dependencies = [("studies", "0001_initial")]

    operations = [
        migrations.AlterField(
            model_name="study",
            name="channels",
            field=models.CharField(
                blank=True,
                help_text="Such as Fp1,Fp2. Left empty, the default method uses up to 8 good channels.",
                max_length=400,
            ),
        ),
        migrations.RunPython(keep_first_default, follow_the_preset),
    ]
