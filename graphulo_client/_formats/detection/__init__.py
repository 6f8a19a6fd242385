"""Finds a delimited file's layout from its first lines."""
