"""What can be taken away: reports, charts, markers, tables and shared links."""
