"""Getting viewers' data in."""
