"""Everything that an installation stores, in one file that any database can take back."""
