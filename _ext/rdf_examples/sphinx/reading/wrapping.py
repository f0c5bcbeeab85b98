"""Add to a directive without taking it from whichever extension registered it."""

from __future__ import annotations

from typing import Any

from docutils.parsers.rst import Directive, directives
from docutils.parsers.rst.languages import en
from docutils.utils import new_document
from sphinx.application import Sphinx


def extend_directive(app: Sphinx, name: str, ours: type[Directive]) -> None:
    """Have `ours` run between the directive that the site ends up with and the standard one that both extend.

    So it sees the path that another extension has worked out, and that extension sees our nodes. A directive that
    does not extend the standard one is left as it is.
    """
    standard = ours.__bases__[0]

    def wrap(app: Sphinx) -> None:
        english: Any = en
        theirs = directives.directive(name, english, new_document(""))[0]
        if theirs is standard:
            app.add_directive(name, ours, override=True)
        elif theirs and issubclass(theirs, standard) and not issubclass(theirs, ours):
            app.add_directive(name, type(theirs.__name__, (theirs, ours), {}), override=True)

    # By then every extension has registered what it has. The command may load this one later still.
    if hasattr(app, "builder"):
        wrap(app)
    app.connect("builder-inited", wrap, priority=900)
