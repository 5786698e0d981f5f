"""What happens right after an event: evoked responses, band power and classifiers."""
