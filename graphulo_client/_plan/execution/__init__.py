"""Runs the steps of a plan in the tablet servers."""
