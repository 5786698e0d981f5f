"""Curves and EEG as sound."""
