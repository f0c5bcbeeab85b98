"""What a run skipped. "No findings" is a claim, so it is reported together with these."""

from __future__ import annotations

from typing import NamedTuple

from .finding import Finding
from .messages import Audience, addressed
from .wording import printable

_MOST_NAMES = 4


class DroppedKey(NamedTuple):
    """A JSON-LD key that the context does not define, so that neither it nor its value is in the graph."""

    # With its quotation marks.
    written: str
    path: str
    line: int
    # Set if it looks like a misspelling of a key that is defined.
    warning: Finding | None


class NotChecked(NamedTuple):
    # For programs: it keeps its meaning from release to release.
    kind: str
    total: int
    # With the count in it: "2 skipped blocks".
    what: str
    names: tuple[str, ...] = ()
    hint: str | None = None
    # For excused checks, whose names are those of their rules.
    resources: tuple[str, ...] = ()

    def addressed_to(self, audience: Audience) -> NotChecked:
        return self._replace(hint=addressed(self.hint, audience) or None) if self.hint else self

    def as_text(self) -> str:
        listed = f": {_some(self.names)}" if self.names else ""
        if self.resources:
            listed = f": {_some(self.resources)}; rules{listed}"
        return printable(f"Not checked: {self.what}{listed}" + (f" ({self.hint})." if self.hint else "."))

    def as_record(self) -> dict[str, object]:
        record = {"kind": self.kind, "count": self.total, "message": self.what, "names": self.names, "hint": self.hint}
        return {**record, "resources": self.resources} if self.resources else {**record}


def _some(names: tuple[str, ...]) -> str:
    more = f", and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return ", ".join(names[:_MOST_NAMES]) + more
