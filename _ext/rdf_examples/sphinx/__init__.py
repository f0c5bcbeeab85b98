"""The Sphinx side: find the examples while reading, analyse and report them, show them while writing."""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from . import build, config, store
from .reading import directives, discover, encodings, prose_markup, vocabulary
from .writing import code, domain, html


def install(app: Sphinx, version: str) -> ExtensionMetadata:
    app.require_sphinx((8, 0))
    features = (config, code, directives, prose_markup, vocabulary, domain, store, encodings, discover, build, html)
    for feature in features:
        feature.install(app)
    return {
        "version": version,
        "env_version": store.VERSION,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
