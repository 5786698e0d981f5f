"""Blinks and heartbeats, found in an array of samples."""
