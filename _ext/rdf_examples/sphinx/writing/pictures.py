"""A diagram in output that is no website: an image file, or else sentences."""

from __future__ import annotations

from docutils import nodes
from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri

from ...views.diagram.drawing import Drawing
from ..site import Site
from .html import is_website
from .publish import picture_path


def picture_format(builder: Builder) -> str | None:
    """None for a website, whose diagrams are inline, and for output with no images."""
    if builder.format == "latex":
        return "pdf"
    return "svg" if builder.format == "html" and not is_website(builder) else None


def picture_node(builder: Builder, site: Site, docname: str, drawing: Drawing, scale: int = 70) -> nodes.Node:
    """The usual `scale`, which is for a PDF, matches the size of code."""
    if not (format := picture_format(builder)):
        items = (nodes.list_item("", nodes.paragraph("", sentence)) for sentence in drawing.sentences)
        return nodes.bullet_list("", *items, bullet="-")
    uri = picture_path(site, drawing, format)
    image = nodes.image(uri=uri, candidates={"?": uri}, alt=" ".join(drawing.sentences), align="center")
    if format == "svg":
        image["uri"] = relative_uri(builder.get_target_uri(docname), uri)
    else:
        image["scale"] = scale
    return image
