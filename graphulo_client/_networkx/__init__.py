"""The NetworkX backend `graphulo`. Every `import networkx` loads `info`, so this stays empty."""
