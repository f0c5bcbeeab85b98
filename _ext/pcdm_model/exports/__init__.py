"""Read an export as it comes: files, the export tool's folders, bags, OCFL, and archives of any of them."""

from .export import Export

__all__ = ["Export"]
