"""The participant's side of a viewing in the browser. It needs no account."""
