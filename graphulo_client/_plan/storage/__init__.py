"""The work table, and the blocks and runs in it."""
