"""What goes on in a video's picture, sound and captions. The method is in docs/observations.md."""
