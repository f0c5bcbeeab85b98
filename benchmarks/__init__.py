"""`make bench`: our cost, as ratios to plain Sphinx and other tools on the same machine."""
