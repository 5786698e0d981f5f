"""Loading a whole study folder."""
