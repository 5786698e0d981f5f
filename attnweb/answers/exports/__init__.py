"""A whole study as a study folder or as BIDS, streamed one session at a time."""
