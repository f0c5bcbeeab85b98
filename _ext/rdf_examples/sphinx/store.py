"""What reading found on each page. It is kept in Sphinx's environment between builds."""

from __future__ import annotations

import os
from collections.abc import Iterable

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..sources.page import Page

# Raise it whenever a class that a `Page` holds changes.
VERSION = 16


def pages(env: BuildEnvironment) -> dict[str, Page]:
    stored: dict[str, Page] = vars(env).setdefault("rdf_pages", {})
    return stored


def generation(env: BuildEnvironment) -> str:
    """Return a random key for the cache. It changes with the environment, so -E discards all that was cached."""
    stored: str = vars(env).setdefault("rdf_generation", os.urandom(16).hex())
    return stored


def page_of(env: BuildEnvironment) -> Page:
    """Return the page that is being read."""
    return pages(env).setdefault(env.docname, Page())


def _to_read_again(app: Sphinx, env: BuildEnvironment, *changes: object) -> list[str]:
    return [name for name, page in pages(env).items() if page.lacks_a_file]


def _purge(app: Sphinx, env: BuildEnvironment, docname: str) -> None:
    pages(env).pop(docname, None)


def _merge(app: Sphinx, env: BuildEnvironment, docnames: Iterable[str], other: BuildEnvironment) -> None:
    pages(env).update({name: pages(other)[name] for name in docnames if name in pages(other)})


def install(app: Sphinx) -> None:
    app.connect("env-get-outdated", _to_read_again)
    app.connect("env-purge-doc", _purge)
    app.connect("env-merge-info", _merge)
