"""Show a diagram in output that is not a website: as an image file, or else as sentences."""

from __future__ import annotations

from docutils import nodes
from sphinx.builders import Builder
from sphinx.util.osutil import relative_uri

from ...views.diagram.drawing import Drawing
from ..site import Site
from .html import is_website
from .publish import picture_paths

# In points: about the width of the text on A4 paper.
_LINE = 450
# A diagram's text is 10.5 points. The usual scale makes it the size of code, and the least keeps it above 7 points.
_USUAL_SCALE, _LEAST_SCALE = 0.7, 0.67
# A wide diagram reaches into both margins. Only in a table cell, or on small paper, does it shrink to the line.
_LATEX = r"""\par\noindent
\ifdim\ifdim\linewidth<.75\textwidth 0pt\else\paperwidth\fi<%(width).0fpt
\sphinxincludegraphics[scale=%(scale).2f]{%(path)s}%%
\else
\makebox[\linewidth][r]{\makebox[\textwidth]{\includegraphics[scale=%(scale).2f]{%(path)s}}}%%
\fi\par
"""


def picture_format(builder: Builder) -> str | None:
    """Return the format of image files: None for a website, whose diagrams are inline, and for plain text."""
    if builder.format == "latex":
        return "pdf"
    return "svg" if builder.format == "html" and not is_website(builder) else None


def picture_node(builder: Builder, site: Site, docname: str, drawing: Drawing) -> nodes.Node:
    if not (format := picture_format(builder)):
        items = (nodes.list_item("", nodes.paragraph("", sentence)) for sentence in drawing.sentences)
        return nodes.bullet_list("", *items, bullet="-")
    paths = picture_paths(site, drawing, format)
    if format == "pdf":
        scale = _USUAL_SCALE if drawing.width * _USUAL_SCALE <= _LINE else _LEAST_SCALE
        pages = (_LATEX % {"path": path, "scale": scale, "width": drawing.width * scale} for path in paths)
        return nodes.raw("", "".join(pages), format="latex")
    uri = relative_uri(builder.get_target_uri(docname), paths[0])
    return nodes.image(uri=uri, candidates={"?": paths[0]}, alt=" ".join(drawing.sentences), align="center")
