"""Trained models that are kept, exchanged as files and applied to other studies."""
