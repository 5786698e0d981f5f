"""A video's Results page, the page of its viewers, and one viewer's story."""
