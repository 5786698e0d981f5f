"""The researcher's bench: evaluations, sweeps, selection tools and a study's own settings."""
