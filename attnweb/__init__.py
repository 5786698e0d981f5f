"""attnweb: see where a training video loses its audience."""

from analysis import old_paths

old_paths.install()

__version__ = "0.1.0"
