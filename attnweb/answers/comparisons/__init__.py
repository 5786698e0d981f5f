"""Two versions or two groups side by side, and a study's videos in order."""
