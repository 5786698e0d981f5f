"""Questions asked before and after a video, their versions, and the answers."""
