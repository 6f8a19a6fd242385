"""Operators, and Python functions traced into expressions that the servers evaluate."""
