"""Cached features, traces and ensembles."""
