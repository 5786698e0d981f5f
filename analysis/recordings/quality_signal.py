"""Moved to `analysis.samples`."""

from analysis.samples import bridge_gaps, drift, moving_mean, robust_sd, runs, stretch, thin

__all__ = ["bridge_gaps", "drift", "moving_mean", "robust_sd", "runs", "stretch", "thin"]
