"""Tables that others laid out, as matrices: layouts, their presets, and what a table holds."""
