"""Cached features, traces, lanes and the models that made them."""
