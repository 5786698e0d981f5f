"""Where each stretch of a video went in a new cut, judged by its pictures and captions."""
