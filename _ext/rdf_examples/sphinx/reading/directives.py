"""The `rdf-example` directive."""

from __future__ import annotations

import re
from typing import ClassVar

from docutils import nodes
from docutils.parsers.rst.directives import choice, flag, unchanged_required
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.directives.code import CodeBlock
from sphinx.util.typing import OptionSpec

from ...sources import files
from ...sources.example import DIAGRAM_FORMS, whole_file
from ..config import size_limit
from ..nodes import OPTIONS, carry, code_of
from .include import ExampleInclude, included_path, unreadable
from .wrapping import extend_directive


def _words(argument: str) -> tuple[str, ...]:
    return tuple(word.strip(",") for word in re.split(r",\s|\s+", unchanged_required(argument).strip()))


def _flag(argument: str) -> bool:
    flag(argument)
    return True


def _diagram_form(argument: str) -> str:
    return choice(argument, DIAGRAM_FORMS)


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
        "diagram": _diagram_form,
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
