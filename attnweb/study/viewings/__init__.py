"""Sessions (one participant watching one video) and their recordings."""
