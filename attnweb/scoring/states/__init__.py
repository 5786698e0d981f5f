"""The model that tells an observer which state a viewer is in now."""
