"""Our directives, and the way to extend those of Sphinx."""

from __future__ import annotations

import re
from functools import partial
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import Directive, directives
from docutils.parsers.rst.directives import choice, flag, unchanged_required
from docutils.parsers.rst.languages import en
from docutils.statemachine import StringList
from docutils.utils import new_document
from sphinx.application import Sphinx
from sphinx.directives.code import CodeBlock
from sphinx.util.typing import OptionSpec

from ...sources import files
from ...sources.example import DIAGRAM_FORMS, whole_file
from ..config import size_limit
from ..nodes import OPTIONS, carry, code_of
from .include import ExampleInclude, included_path, unreadable


def _words(argument: str) -> tuple[str, ...]:
    return tuple(word.strip(",") for word in re.split(r",\s|\s+", unchanged_required(argument).strip()))


def _flag(argument: str) -> bool:
    flag(argument)
    return True


class ExampleDirective(CodeBlock):
    final_argument_whitespace = True
    option_spec: ClassVar[OptionSpec] = {
        **CodeBlock.option_spec,
        "expect": _words,
        "complete": _flag,
        "closed-world": _flag,
        "select": _words,
        "views": _words,
        "relationships-only": _flag,
        "diagram": partial(choice, values=DIAGRAM_FORMS),
    }

    def run(self) -> list[nodes.Node]:
        example = None
        if self.arguments:
            if any(line.strip() for line in self.content):
                return [unreadable(self, "rdf-example takes a file or content, and this has both")]
            path = included_path(self)
            try:
                example = whole_file(str(path), files.read(path, limit=size_limit(self.config)))
            except OSError as error:
                return [unreadable(self, files.why_unreadable(error))]
            self.content = StringList(example.content.text.removesuffix("\n").split("\n"), str(path))
        self.arguments = ["turtle"]
        result = super().run()
        if example:
            carry(result, example)
        if (code := code_of(result)) is not None:
            ours = self.options.keys() - CodeBlock.option_spec.keys()
            code[OPTIONS] = {name.replace("-", "_"): self.options[name] for name in ours}
        return result


def install(app: Sphinx) -> None:
    app.add_directive("rdf-example", ExampleDirective)
    extend_directive(app, "literalinclude", ExampleInclude)


def extend_directive(app: Sphinx, name: str, ours: type[Directive]) -> None:
    """Insert `ours` between the directive that the site ends up with and the standard one that both extend.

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
