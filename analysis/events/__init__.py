"""Event-locked analysis: what happens right after a blink, a marker or a stimulus."""
