"""Honest figures for a method: splits, metrics, sweeps and the selection tools."""
