"""A generated study with a simulated audience."""
