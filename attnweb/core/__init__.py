"""What every app shares: stored files, forms, tabs, API conventions and health."""
