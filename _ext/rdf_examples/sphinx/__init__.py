"""The Sphinx side: find the examples while reading, analyse and report them, show them while writing."""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from .. import __version__
from . import build, config, directives, discover, encodings, html, lexer, prose, store


def install(app: Sphinx) -> ExtensionMetadata:
    app.require_sphinx((8, 0))
    for feature in (config, lexer, directives, prose, store, encodings, discover, build, html):
        feature.install(app)
    return {
        "version": __version__,
        "env_version": store.VERSION,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
