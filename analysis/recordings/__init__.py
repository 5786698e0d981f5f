"""Recordings: their type, readers, clocks and signal quality."""
