"""What a run passed over. "No findings" is a claim, so it comes with these."""

from __future__ import annotations

from typing import NamedTuple

from .findings import printable

_MOST_NAMES = 4


class NotChecked(NamedTuple):
    # For programs: it keeps its meaning from release to release.
    kind: str
    total: int
    # With the count in it: "2 skipped blocks".
    what: str
    names: tuple[str, ...] = ()
    hint: str | None = None

    def as_text(self) -> str:
        names = [*self.names[:_MOST_NAMES]]
        names += [f"and {len(self.names) - _MOST_NAMES:,} more"] if len(self.names) > _MOST_NAMES else []
        listed = f": {', '.join(names)}" if names else ""
        return printable(f"Not checked: {self.what}{listed}" + (f" ({self.hint})." if self.hint else "."))

    def as_record(self) -> dict[str, object]:
        return {"kind": self.kind, "count": self.total, "message": self.what, "names": self.names, "hint": self.hint}
