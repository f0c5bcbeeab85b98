"""The Sphinx extension. This file imports nothing, because a browser loads `views` and has no Sphinx."""
