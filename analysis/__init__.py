"""The science of attnweb: arrays in, arrays out, and no Django. Start with `score`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis.methods.single import score

__all__ = ["score"]


def __getattr__(name: str) -> Any:
    """Load the pipeline on first use, so that commands which do not need it start fast."""
    if name != "score":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from analysis.methods.single import score

    return score
