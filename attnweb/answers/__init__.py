"""What a designer reads."""
