"""Videos and their labelled segments."""
