"""Feature families: each turns the windows of one channel into named columns."""
