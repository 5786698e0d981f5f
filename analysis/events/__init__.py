"""Things that happen at a moment: blinks, heartbeats and responses to a stimulus."""
