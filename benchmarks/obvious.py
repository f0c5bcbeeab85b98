"""The obvious pipeline, for comparison: rdflib's parser and JSON-LD, rdf2dot and sphinx.ext.graphviz. No checks."""

from __future__ import annotations

import io

import rdflib
from docutils import nodes
from rdflib.tools.rdf2dot import rdf2dot
from sphinx.application import Sphinx
from sphinx.ext.graphviz import graphviz
from sphinx.util.typing import ExtensionMetadata


def add_views(app: Sphinx, doctree: nodes.document) -> None:
    for code in list(doctree.findall(nodes.literal_block)):
        if code.get("language") == "turtle":
            graph = rdflib.Graph(bind_namespaces="none").parse(data=code.astext(), format="turtle")
            jsonld, dot = graph.serialize(format="json-ld", auto_compact=True), io.StringIO()
            rdf2dot(graph, dot)
            code.parent += nodes.literal_block(jsonld, jsonld, language="json")
            code.parent += graphviz(code=dot.getvalue(), options={"docname": app.env.docname})


def setup(app: Sphinx) -> ExtensionMetadata:
    app.setup_extension("sphinx.ext.graphviz")
    app.connect("doctree-read", add_views)
    return {"parallel_read_safe": True}
