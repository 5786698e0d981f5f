"""Findings in the lanes, and what each lane says of the others' findings."""
