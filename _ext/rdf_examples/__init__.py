"""Check every Turtle example in a Sphinx site, and show it as Turtle, JSON-LD and a diagram.

The names in `__all__` are the plug-in API. Every submodule is private.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

__version__ = "0.1.0"

from .plugins import Context, Item, Listing, Outline, Plugins, Table, View
from .rdf.graph import Graph
from .rdf.memory import collector_paused
from .rdf.triples import Literal, Term
from .run.loading import Loaded, LoadError, load
from .settings import SettingError
from .text.findings import Fault, Finding, Severity
from .text.not_checked import NotChecked

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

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
    "NotChecked",
    "Outline",
    "Plugins",
    "SettingError",
    "Severity",
    "Table",
    "Term",
    "View",
    "__version__",
    "load",
]


def setup(app: Sphinx) -> ExtensionMetadata:
    # Imported here so that checking a Turtle file does not pay for importing Sphinx.
    with collector_paused():
        from .sphinx import install

    return install(app, __version__)
