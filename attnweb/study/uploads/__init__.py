"""Uploads that arrive in parts, so that they can resume after a dropped connection."""
