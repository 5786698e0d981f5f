"""Templates, the stylesheet and ES modules."""
