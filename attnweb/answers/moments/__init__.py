"""Peaks, dips and trust figures, with the frames and captions that explain them."""
