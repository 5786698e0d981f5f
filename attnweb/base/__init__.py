"""What any site needs. It knows nothing of studies."""
