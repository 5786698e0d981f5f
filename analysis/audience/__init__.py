"""From many viewers' traces to answers: the ensemble, its moments, comparisons and exports."""
