"""Who is in a study, in which role, and invitations to join."""
