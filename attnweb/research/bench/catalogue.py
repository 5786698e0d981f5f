"""What the bench offers. The pipeline is loaded only when someone asks."""

from typing import Any


def catalogue() -> dict[str, Any]:
    from analysis.evaluation.schemes import SCHEMES
    from analysis.evaluation.sweep import SUGGESTED_GRIDS
    from analysis.methods.method import rules
    from analysis.methods.presets import PRESETS

    return {
        "presets": {name: preset.to_dict() for name, preset in PRESETS.items()},
        "settings": {
            name: {"help": rule.help, "limits": rule.limits, "choices": rule.choices}
            for name, rule in rules().items()
        },
        "schemes": {
            name: {"title": scheme.title, "description": scheme.description, "needs": scheme.needs}
            for name, scheme in SCHEMES.items()
        },
        "grids": SUGGESTED_GRIDS,
    }
