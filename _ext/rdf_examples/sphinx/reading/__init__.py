"""Find the examples in a page, and place them in their files."""
