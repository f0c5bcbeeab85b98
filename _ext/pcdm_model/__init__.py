"""Show what a PCDM example means: its reading order, its IIIF manifest, and the membership that LDP derives."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported here so that the command does not pay for importing Sphinx.
    from .extension.registration import install

    return install(app)
