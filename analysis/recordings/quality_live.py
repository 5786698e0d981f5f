"""Moved to `analysis.recordings.quality`."""

from analysis.recordings.quality import Contact, assess_window

__all__ = ["Contact", "assess_window"]
