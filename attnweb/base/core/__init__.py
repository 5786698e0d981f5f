"""What every app shares: stored files, forms, API conventions, rate limits and health."""
