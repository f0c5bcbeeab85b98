"""Check every Turtle example in a Sphinx site, and show it as Turtle, JSON-LD and a diagram.

The names in `__all__` are the plug-in API. Every submodule is private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .findings import Fault, Finding, Message, Severity, particular, plural, printable, rewrite
from .findings.causes import group_by_cause
from .findings.not_checked import NotChecked
from .plugins import Context, Item, Listing, Outline, Plugins, Table, View
from .rdf.graph import Graph
from .rdf.triples import Literal, Term
from .settings import SettingError
from .vocabularies.languages import language_tag

__version__ = "0.4.0"

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

    from .project.loading import Loaded, LoadError, load, walk

__all__ = [
    "Context",
    "Fault",
    "Finding",
    "Graph",
    "Item",
    "Listing",
    "Literal",
    "LoadError",
    "Loaded",
    "Message",
    "NotChecked",
    "Outline",
    "Plugins",
    "SettingError",
    "Severity",
    "Table",
    "Term",
    "View",
    "__version__",
    "group_by_cause",
    "language_tag",
    "load",
    "particular",
    "plural",
    "printable",
    "rewrite",
    "walk",
]


def __getattr__(name: str) -> object:
    """Import the loading API on first use, because only a plug-in's own command needs it."""
    if name not in ("Loaded", "LoadError", "load", "walk"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .project import loading

    return getattr(loading, name)


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported here so that checking a Turtle file does not pay for importing Sphinx.
    from .sphinx import install

    return install(app, __version__)
