"""The settings that say how to read a site's tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..findings import Code, Finding, Message, Severity, clip
from ..findings.spelling import nearest
from ..formats.tables.headings import Headings, key


@dataclass(frozen=True)
class Layout:
    headings: Headings = field(default_factory=dict)
    # The class of each sheet, CSV file or shape, by its name. None is for a sheet that is not to be read.
    sheets: Mapping[str, str | None] = field(default_factory=dict)

    @property
    def left_out(self) -> list[str]:
        return [name for name, its_class in self.sheets.items() if its_class is None]

    def class_of(self, name: str) -> str | None:
        return next((its_class for other, its_class in self.sheets.items() if key(other) == key(name)), None)

    def unmatched(self, path: str, names: list[str]) -> Iterator[Finding]:
        """Yield a warning for each entry of `rdf_sheets` that is none of these names."""
        for name in self.sheets:
            if key(name) not in map(key, names):
                meant = nearest(name, names)
                message = Message("rdf_sheets has {name}, but no sheet or shape has that name", name=clip(name))
                hint = f"did you mean {meant}?" if meant else None
                yield Finding(path, 1, 1, Severity.WARNING, Code.UNSUPPORTED, message, hint)
