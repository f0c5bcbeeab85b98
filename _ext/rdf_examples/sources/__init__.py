"""The author's text: files, examples, and the position of each character."""
