"""Find the examples in Markdown, HTML and AsciiDoc, without Sphinx."""
