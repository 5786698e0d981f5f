"""What can be taken away: reports, charts, markers, tables, sound and shared links."""
