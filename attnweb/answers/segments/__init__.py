"""The segment editor, scene cuts and attentiveness by segment."""
