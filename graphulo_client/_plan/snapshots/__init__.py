"""Indexed matrices as tables of their own. docs/snapshots.md gives the format."""
