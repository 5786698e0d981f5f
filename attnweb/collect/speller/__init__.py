"""The P300 speller, as a headset check in the participant flow."""
