"""The way in: a study from a dropped video, its checklist, and the lists of videos."""
