"""What a researcher sets up for viewings in the browser: consent, calibration and links."""
