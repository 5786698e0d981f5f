"""Evoked responses: voltage changes at fixed delays after an event."""
