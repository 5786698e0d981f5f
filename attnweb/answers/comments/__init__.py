"""What the team says of a moment, and whether it is still to fix."""
