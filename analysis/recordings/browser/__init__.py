"""What a participant's browser logs during a viewing, and the recording and timeline it gives."""
