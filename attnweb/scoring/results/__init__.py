"""Cached features, traces, lanes and ensembles, and the API routes that serve them."""
