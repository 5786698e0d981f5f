"""Band power around events, after Hoffmann (2010)."""
