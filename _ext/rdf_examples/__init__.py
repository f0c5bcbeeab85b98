"""Check every Turtle example in a Sphinx site, and show it as Turtle, JSON-LD and a diagram."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

__version__ = "0.1.0"


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported here so that checking a Turtle file does not pay for importing Sphinx.
    from .sphinx import install

    return install(app)
