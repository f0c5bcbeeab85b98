"""The `rdf-example` directive."""

from __future__ import annotations

from docutils import nodes
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.directives.code import CodeBlock

from .. import files
from .include import TurtleAwareInclude, included_path, unreadable, whole_file
from .nodes import EXAMPLE, code_of


class ExampleDirective(CodeBlock):
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        example = None
        if self.arguments:
            if any(line.strip() for line in self.content):
                return [unreadable(self, "rdf-example takes a file or content, and this has both")]
            path = included_path(self)
            try:
                example = whole_file(path, files.read(path))
            except OSError as error:
                return [unreadable(self, files.why_unreadable(error))]
            self.content = StringList(example.content.text.removesuffix("\n").split("\n"), str(path))
        self.arguments = ["turtle"]
        result = super().run()
        if example and (code := code_of(result)) is not None:
            code[EXAMPLE] = example
        return result


def install(app: Sphinx) -> None:
    app.add_directive("rdf-example", ExampleDirective)
    app.add_directive("literalinclude", TurtleAwareInclude, override=True)
