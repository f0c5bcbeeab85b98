"""The names under which other packages import a page."""

from ..formats.languages import TURTLE_LABELS as LANGUAGES
from ..sources.page import CONFORMANCE, DOWNLOADS, MODEL, NAMESPACES, OWN_DATA, PROPERTIES, RULES, TERMS, Listing, Page

__all__ = [
    "CONFORMANCE",
    "DOWNLOADS",
    "LANGUAGES",
    "MODEL",
    "NAMESPACES",
    "OWN_DATA",
    "PROPERTIES",
    "RULES",
    "TERMS",
    "Listing",
    "Page",
]
