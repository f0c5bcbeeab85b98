"""A finished diagram."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .colours import fill_slots
from .engine import picture


@dataclass(frozen=True)
class Drawing:
    svg_template: str
    width: int
    # The classes whose colours fill the template's slots.
    classes: tuple[str, ...]
    # What the diagram shows, in words: a sentence for each card.
    sentences: tuple[str, ...]
    # These two are made only for print. A page is a Graphviz viewport.
    dot_template: str = ""
    pages: tuple[str, ...] = ()
    is_empty: bool = False

    def dot(self, colours: Mapping[str, str]) -> str:
        return fill_slots(self.dot_template, self.classes, colours)

    def picture(self, colours: Mapping[str, str], format: str) -> bytes:
        """Render as "pdf" or "png". Graphviz sets the text, in the machine's fonts."""
        return picture(self.dot(colours), format)

    def pdf_pages(self, colours: Mapping[str, str]) -> list[bytes]:
        return [picture(self.dot(colours), "pdf", viewport) for viewport in self.pages]

    def inline_svg(self, colours: Mapping[str, str]) -> str:
        return fill_slots(self.svg_template, self.classes, colours)

    def svg_file(self, colours: Mapping[str, str]) -> str:
        """Return a standalone SVG. It has its own text colour and background, since no page supplies them."""
        svg = self.inline_svg(colours).replace("<svg ", '<svg color="#1b1b1b" ', 1)
        return svg.replace("</desc>", '</desc><rect width="100%" height="100%" fill="#fff"/>', 1) + "\n"
