"""Examples, files, places and findings."""
