"""A video's cuts, two cuts or two groups side by side, and a study's videos in order."""
