"""The record of exports, deletions and role changes."""
