"""attnweb: see where a training video loses its audience."""

__version__ = "0.1.0"
