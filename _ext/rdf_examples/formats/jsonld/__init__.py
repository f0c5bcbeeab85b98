"""The parts of reading JSON-LD that pyoxigraph lacks: contexts in other files, and the positions of statements."""
