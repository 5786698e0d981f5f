"""Study folders: recordings, videos and the tables that tie them together."""
