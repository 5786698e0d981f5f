"""The segment editor, the measuring of picture and sound, and attentiveness by segment."""
