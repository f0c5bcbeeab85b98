"""The finished views of one example. Showing them needs none of the code that makes them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..plugins import View
from .diagram.drawing import Drawing


@dataclass(frozen=True)
class Views:
    turtle: str
    # The declarations that the Turtle needs before it, in a file of its own.
    header: str
    turtle_html: tuple[str, ...]
    # How many lines at the top hold nothing but declarations.
    prefix_lines: int
    jsonld: str | None = None
    jsonld_html: tuple[str, ...] = ()
    drawing: Drawing | None = None
    # The views of plug-ins by name, and the number of each resource that they may refer to.
    added: Mapping[str, View] = field(default_factory=dict)
    numbers: dict[str, int] = field(default_factory=dict)
    # The text with its gaps as comments, if it has any.
    commented: str = ""
    # Notes for the reader that apply to every view, and are shown with each.
    remarks: tuple[str, ...] = ()
    # Each name in the Turtle, as it is written, with its IRI.
    iris: Mapping[str, str] = field(default_factory=dict)
    # The text of a JSON-LD example, which `jsonld_html` shows. If it is a sketch, `jsonld` is written from its graph.
    typed_jsonld: str | None = None

    @property
    def has_turtle(self) -> bool:
        return self.typed_jsonld is None or bool(self.turtle)

    @property
    def turtle_file(self) -> str:
        remarks = "".join(f"# {remark}\n" for remark in self.remarks)
        return remarks + self.header + (self.commented or self.turtle).removesuffix("\n") + "\n"
