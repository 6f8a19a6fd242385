"""From bytes to lines, fields, labels and weights."""
