"""Entries from the client, on their way to the work table."""
