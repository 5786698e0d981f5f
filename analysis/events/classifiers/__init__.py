"""Telling classes of events apart from one channel, after Tan (2012)."""
