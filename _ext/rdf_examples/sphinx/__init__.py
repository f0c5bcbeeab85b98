"""The Sphinx side: find the examples while reading, analyse and report them, show them while writing."""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from . import build, config, store
from .reading import directives, discover, encodings, prose_markup, vocabulary
from .writing import code, html


def install(app: Sphinx, version: str) -> ExtensionMetadata:
    app.require_sphinx((8, 0))
    for feature in (config, code, directives, prose_markup, vocabulary, store, encodings, discover, build, html):
        feature.install(app)
    return {
        "version": version,
        "env_version": store.VERSION,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
